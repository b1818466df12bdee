// The given value lies outside where the flow brings it in, or where it spreads in faster than the flow leaves.
fn openBoundary(edge: u32, inner: Values) -> Values {
  let beyond = givenG(edge, inner[0]);
  let spread = boundarySpeed(edge) * boundaryLength(edge) * sign(beyond - inner[0]);
  return Values(select(inner[0], beyond, boundaryFlow(edge) + min(spread, 0.0) < 0.0), inner[1], inner[2]);
}

// A front may run into a wall or along it, but none comes out of it.
fn wallBoundary(edge: u32, inner: Values) -> Values {
  return inner;
}
