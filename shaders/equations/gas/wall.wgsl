// A slip wall: the gas meets its mirror image.
fn wallBoundary(edge: u32, inner: Values) -> Values {
  let normal = boundaryNormal(edge);
  let velocity = velocityDeparture(inner) - 2.0 * dot(velocityOf(inner), normal) * normal;
  var outer = inner;
  outer[1] = velocity.x;
  outer[2] = velocity.y;
  return outer;
}
