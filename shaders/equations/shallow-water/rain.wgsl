// Rain brings clean water at rest.
fn source(cell: u32, centre: Values) -> Exchange {
  // Dry ground has no waves yet to limit the step.
  return Exchange(stateOf(max(rain(cell), 0.0), vec2f()), select(wettingRate(cell), 0.0, isWet(centre[H])));
}

// A sink leaves this share of a cell's water, so that rounding cannot take the depth below zero.
const DREGS = 1e-4;

// Negative rain takes water as it is, with its momentum and tracer, for as long as there is any.
fn sink(cell: u32, dt: f32, left: State) -> State {
  let wanted = max(-rain(cell), 0.0);
  return times(select(0.0, wanted / max(max(left[0], wanted * dt * (1.0 + DREGS)), 1e-30), left[0] > 0.0), left);
}
