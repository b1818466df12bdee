// Holds the surface at a level. Water enters at right angles to the edge.
fn levelBoundary(edge: u32, inner: Values) -> Values {
  let normal = boundaryNormal(edge);
  let v = intoFrame(normal, velocityOf(inner));
  let rise = riseToLevel(edge, inner);
  let outward = speedAfterRise(inner, v.x, rise);
  return ghostOf(edge, inner, rise, outOfFrame(normal, vec2f(outward, select(0.0, v.y, outward > 0.0))));
}
