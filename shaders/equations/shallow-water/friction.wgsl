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

// Below this drag, friction is subtracted from the two words. A factor so near to 1 would be rounded away.
const SLIGHT_DRAG = 0.01;
// Of the wave speed at the dry depth. The squares of slower speeds, far ahead of a wave, are subnormal and slow.
const STILLEST = 1e-11;

// Manning's law, solved exactly for the end of the stage: q + dt g n² |q| q / h^(7/3) = q₀.
// A dry cell keeps no momentum.
fn finishStage(cell: u32, dt: f32, held: Held) -> Held {
  let u = held.leading;
  let h = max(u[0], dryDepth());
  var slowed = held;
  var kept = select(0.0, 1.0, isWet(u[0]));
  if (roughness(cell) > 0.0) {
    let q = vec2f(u[1], u[2]);
    let drag = dt * roughness(cell) * length(q / h) * shallowness(h);
    let share = 1.0 / (0.5 + sqrt(0.25 + drag));
    // 1 − share = drag × share².
    slowed = plus(held, stateOf(0.0, select(0.0, -drag * share * share, drag < SLIGHT_DRAG) * q));
    kept *= select(share, 1.0, drag < SLIGHT_DRAG);
  }
  let moves = abs(vec2f(u[1], u[2])) > vec2f(h * (STILLEST * sqrt(gravity() * dryDepth())));
  let factors = select(vec2f(), vec2f(kept), moves);
  slowed.leading[1] *= factors.x;
  slowed.leading[2] *= factors.y;
  slowed.remainder[1] *= factors.x;
  slowed.remainder[2] *= factors.y;
  return slowed;
}
