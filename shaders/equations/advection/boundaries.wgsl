// The given value where the flow enters; the inner one where it leaves, or if none is given.
fn openBoundary(edge: u32, inner: Values) -> Values {
  return beyond(select(inner[0], givenU(edge, inner[0]), boundaryFlow(edge) < 0.0), inner);
}

// Nothing flows through a wall, so its ghost only shapes the slope.
fn wallBoundary(edge: u32, inner: Values) -> Values {
  return beyond(inner[0], inner);
}
