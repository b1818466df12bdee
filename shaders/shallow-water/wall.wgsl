fn wallBoundary(edge: u32, inner: Values) -> Values {
  return ghostOf(edge, inner, inner[H], mirrored(boundaryNormal(edge), velocityOf(inner)), NO_FLOW);
}
