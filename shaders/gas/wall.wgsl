// A slip wall: the gas meets its mirror image.
fn wallBoundary(edge: u32, inner: Values) -> Values {
  let velocity = mirrored(boundaryNormal(edge), velocityOf(inner));
  var outer = inner;
  outer[1] = velocity.x;
  outer[2] = velocity.y;
  return outer;
}
