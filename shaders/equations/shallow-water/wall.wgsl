fn wallBoundary(edge: u32, inner: Values) -> Values {
  return ghostOf(edge, inner, 0.0, mirrored(boundaryNormal(edge), velocityOf(inner)));
}
