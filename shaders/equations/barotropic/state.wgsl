// A gas whose pressure depends on its density alone. The state is (ρ, ρ vx, ρ vy) and the values are (ρ, vx, vy).

// Thinner gas than this comes to rest, so that a vacuum has a velocity.
const THINNEST = 1e-20;

fn pressureOf(v: Values) -> f32 {
  return BACKGROUND_PRESSURE + pressureRise(v[0]);
}

fn soundSpeedOf(v: Values) -> f32 {
  return sqrt(max(stiffnessAt(v[0]), 0.0));
}

// The share of maxDensity that is still free; 1 if there is no such limit.
fn roomOf(v: Values) -> f32 {
  return 1.0 - densityOf(v) * perMaxDensity();
}

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  let velocity = velocityFrom(u, max(BACKGROUND_DENSITY + u.x, THINNEST));
  return Values(u.x, velocity.x, velocity.y);
}

fn isPhysical(u: State) -> bool {
  let density = BACKGROUND_DENSITY + u.x;
  return (density >= 0.0) & (density * perMaxDensity() < 1.0);
}
