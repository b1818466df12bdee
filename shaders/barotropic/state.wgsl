// A gas whose pressure depends on its density alone. The state is (ρ, ρ vx, ρ vy) and the values are (ρ, vx, vy).

// Thinner gas than this comes to rest, so that a vacuum has a velocity.
const THINNEST = 1e-20;

fn pressureOf(v: Values) -> f32 {
  return pressureAt(v[0]);
}

fn soundSpeedOf(v: Values) -> f32 {
  return sqrt(max(stiffnessAt(v[0]), 0.0));
}

// The share of maxDensity that is still free; 1 if there is no such limit.
fn roomOf(v: Values) -> f32 {
  return 1.0 - v[0] * perMaxDensity();
}

fn toValues(cell: u32, u: State) -> Values {
  let velocity = u.yz * (1.0 / max(u.x, THINNEST));
  return Values(u.x, velocity.x, velocity.y);
}

fn isPhysical(u: State) -> bool {
  return (u.x >= 0.0) & (u.x * perMaxDensity() < 1.0);
}
