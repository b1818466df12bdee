// The given values where the flow enters; the inner ones where it leaves, or if none are given.
fn openBoundary(edge: u32, inner: Values) -> Values {
  var outer = mirrorImage(inner);
  for (var i = 0u; i < COMPONENTS; i++) {
    outer[i] = select(inner[i], givenU(i, edge, inner[i]), boundaryFlow(edge) < 0.0);
  }
  return outer;
}

// Nothing flows through a wall, so its ghost only shapes the slope.
fn wallBoundary(edge: u32, inner: Values) -> Values {
  return mirrorImage(inner);
}
