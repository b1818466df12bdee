// Manning's law, solved exactly for the end of the stage: q + dt g n² |q| q / h^(7/3) = q₀.
// A dry cell keeps no momentum.
fn settle(cell: u32, dt: f32, u: State) -> State {
  let h = max(u[0], dryDepth());
  var q = select(vec2f(), vec2f(u[1], u[2]), isWet(u[0]));
  if (roughness(cell) > 0.0) {
    let drag = dt * roughness(cell) * length(q / h) * power(h, -4.0 / 3.0);
    q /= 0.5 + sqrt(0.25 + drag);
  }
  return stateOf(u[0], q, u[HC]);
}
