// x^(-1/3) for x ≥ 0, at a fraction of the cost of `power`: a third of the exponent, then Newton's method.
fn inverseCubeRoot(x: f32) -> f32 {
  var root = bitcast<f32>(0x54a2fa8c - i32(f32(bitcast<i32>(x)) * (1.0 / 3.0)));
  for (var i = 0u; i < 3u; i++) {
    root += root * (1.0 - (x * root) * (root * root)) * (1.0 / 3.0);
  }
  return root;
}

// h^(-4/3), as in Manning's law.
fn shallowness(h: f32) -> f32 {
  return fourthPower(inverseCubeRoot(max(h, dryDepth())));
}

// Manning's law, solved exactly for the end of the stage: q + dt g n² |q| q / h^(7/3) = q₀.
// A dry cell keeps no momentum.
fn settle(cell: u32, dt: f32, u: State) -> State {
  let h = max(u[0], dryDepth());
  var q = select(vec2f(), vec2f(u[1], u[2]), isWet(u[0]));
  if (roughness(cell) > 0.0) {
    let drag = dt * roughness(cell) * length(q / h) * shallowness(h);
    q /= 0.5 + sqrt(0.25 + drag);
  }
  return stateOf(u[0], q, u[HC]);
}
