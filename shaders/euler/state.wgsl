// An ideal gas. The state is (ρ, ρ vx, ρ vy, E) and the values are (ρ, vx, vy, p).

// Less internal energy than this fraction of the kinetic is lost in the rounding of E.
const RESOLUTION = 4.76837158e-7;

fn pressureOf(v: Values) -> f32 {
  return v[3];
}

fn soundSpeedOf(v: Values) -> f32 {
  return sqrt(gamma() * v[3] / v[0]);
}

fn kineticEnergy(u: State) -> f32 {
  return 0.5 * dot(u.yz, u.yz * (1.0 / u.x));
}

fn toValues(cell: u32, u: State) -> Values {
  let velocity = u.yz * (1.0 / u.x);
  return Values(u.x, velocity.x, velocity.y, (gamma() - 1.0) * (u.w - kineticEnergy(u)));
}

// Above Mach 2,000 or so, rounding alone could use up the internal energy. This rounds E upwards there.
// A larger deficit is not rounding, and is left for isPhysical to find.
fn settle(cell: u32, dt: f32, u: State) -> State {
  let least = (1.0 + RESOLUTION) * kineticEnergy(u);
  return State(u.xyz, select(u.w, max(u.w, least), u.w > (1.0 - 8.0 * RESOLUTION) * least));
}

fn isPhysical(u: State) -> bool {
  return (u.x > 0.0) & (u.w > kineticEnergy(u));
}
