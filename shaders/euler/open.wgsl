// The given values lie outside, and the flux takes from them just the waves that come in.
// No wave comes in against a supersonic outflow.
fn openBoundary(edge: u32, inner: Values) -> Values {
  let outward = dot(boundaryNormal(edge), velocityOf(inner));
  if (inner[0] * outward * abs(outward) > gamma() * inner[3]) {
    return inner;
  }
  return Values(givenRho(edge, inner[0]), givenVx(edge, inner[1]), givenVy(edge, inner[2]), givenP(edge, inner[3]));
}
