// In every gas, the first three values are the density and the two components of the velocity. State and values
// are departures from a uniform background, which is zero unless the gas stays near one (HAS_BACKGROUND).
// Each gas defines pressureOf(v) and soundSpeedOf(v).

fn densityOf(v: Values) -> f32 {
  return BACKGROUND_DENSITY + v[0];
}

fn velocityDeparture(v: Values) -> vec2f {
  return vec2f(v[1], v[2]);
}

fn velocityOf(v: Values) -> vec2f {
  return BACKGROUND_VELOCITY + velocityDeparture(v);
}

// A term that the background brings. It costs nothing where there is none.
fn ofBackground(term: State) -> State {
  return select(State(), term, HAS_BACKGROUND);
}

// The departure of the velocity, from those of the density and the momentum.
fn velocityFrom(u: State, density: f32) -> vec2f {
  return (u.yz - select(vec2f(), u.x * BACKGROUND_VELOCITY, HAS_BACKGROUND)) * (1.0 / density);
}

// No wave comes in against such a flow.
fn leavesSupersonically(edge: u32, inner: Values) -> bool {
  return dot(boundaryNormal(edge), velocityOf(inner)) > soundSpeedOf(inner);
}
