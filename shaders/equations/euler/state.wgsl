// An ideal gas. The state is (ρ, ρ vx, ρ vy, E) and the values are (ρ, vx, vy, p).

// Less internal energy than this fraction of the kinetic is lost in the rounding of E.
const RESOLUTION = 4.76837158e-7;

fn pressureOf(v: Values) -> f32 {
  return BACKGROUND_PRESSURE + v[3];
}

fn soundSpeedOf(v: Values) -> f32 {
  return sqrt(gamma() * pressureOf(v) / densityOf(v));
}

fn kineticEnergy(u: State) -> f32 {
  return pinned(0.5 * dot(u.yz, u.yz * (1.0 / u.x)));
}

// The departure of the kinetic energy, from those of the density and the velocity.
fn kineticDeparture(density: f32, velocity: vec2f, background: vec2f) -> f32 {
  let moving = 0.5 * dot((BACKGROUND_DENSITY + density) * velocity, velocity + 2.0 * background);
  return moving + select(0.0, 0.5 * density * dot(background, background), HAS_BACKGROUND);
}

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  let velocity = velocityFrom(u, BACKGROUND_DENSITY + u.x);
  let kinetic = select(kineticEnergy(u), kineticDeparture(u.x, velocity, BACKGROUND_VELOCITY), HAS_BACKGROUND);
  return Values(u.x, velocity.x, velocity.y, (gamma() - 1.0) * (u.w - kinetic));
}

// Above Mach 2,000 or so, rounding alone could use up the internal energy. This rounds E upwards there.
// A larger deficit is not rounding, and is left for isPhysical to find.
fn finishStage(cell: u32, dt: f32, held: Held) -> Held {
  if (HAS_BACKGROUND) {
    return held;
  }
  let u = held.leading;
  let least = (1.0 + RESOLUTION) * kineticEnergy(u);
  return Held(State(u.xyz, select(u.w, max(u.w, least), u.w > (1.0 - 8.0 * RESOLUTION) * least)), State());
}

fn isPhysical(departure: State) -> bool {
  let u = BACKGROUND_STATE + departure;
  return (u.x > 0.0) & (u.w > kineticEnergy(u));
}
