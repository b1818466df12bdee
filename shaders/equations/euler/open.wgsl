// The given values lie outside, and the flux takes from them just the waves that come in.
fn openBoundary(edge: u32, inner: Values) -> Values {
  if (leavesSupersonically(edge, inner)) {
    return inner;
  }
  let given = Values(givenRho(edge, inner[0]), givenVx(edge, inner[1]), givenVy(edge, inner[2]), givenP(edge, inner[3]));
  return fromReservoir(edge, inner, given);
}
