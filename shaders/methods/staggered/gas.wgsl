// What the prediction needs of a gas: (6.1a)-(6.1b) of Herbin, Latché and Saleh (2021). Time is taken by backward Euler.

fn accelerationOf(edge: u32) -> vec2f {
  return vec2f();
}

fn implicitStep() -> f32 {
  return stage.dt;
}

// A vacuum needs some mass to have a velocity.
fn densityIn(cell: u32) -> f32 {
  return max(BACKGROUND_DENSITY + before(cell, DENSITY), THINNEST * USUAL_DENSITY);
}

fn earlierDensityIn(cell: u32) -> f32 {
  return earlierDensities[stage.start * EARLIER_DENSITIES_COPY + cell];
}

fn massOf(edge: u32) -> f32 {
  return dot(halfAreas(edge), vec2f(densityIn(cellAt(edge, 0u)), densityIn(cellAt(edge, 1u))));
}

// Momentum is carried by the mass fluxes of the step before, so it starts from the density before those.
fn inertiaOf(edge: u32) -> f32 {
  return dot(halfAreas(edge), vec2f(earlierDensityIn(cellAt(edge, 0u)), earlierDensityIn(cellAt(edge, 1u))));
}

// With this weight on the old pressure, the energy cannot grow.
fn pressureWeight(edge: u32) -> f32 {
  return sqrt(massOf(edge) / inertiaOf(edge));
}

fn upwindMassFlux(edge: u32, flow: f32, first: f32, second: f32) -> f32 {
  var beyond = second;
  if (edge < BOUNDARY_EDGES) { beyond = outerDensity(edge); }
  return flow * (BACKGROUND_DENSITY + select(beyond, first, flow > 0.0));
}

fn massFluxOf(edge: u32, guess: vec2f) -> f32 {
  let flow = flowOf(edge, velocityBefore(edge));
  return upwindMassFlux(edge, flow, before(cellAt(edge, 0u), DENSITY), before(cellAt(edge, 1u), DENSITY));
}

fn soundSpeedOf(v: Values) -> f32 {
  if (HAS_HEAT) { return sqrt(max(gamma() * pressureOf(v) / densityOf(v), 0.0)); }
  return sqrt(max(stiffnessAt(v[DENSITY]), 0.0));
}

// Undamped kinks would make sound √2 times too fast. Damping them within less than a step would only slow the solve.
fn dampingOf(edge: u32, speed: f32, reach: f32) -> f32 {
  let sound = max(soundSpeedOf(valuesIn(stage.start, cellAt(edge, 0u))), soundSpeedOf(valuesIn(stage.start, cellAt(edge, 1u))));
  return massOf(edge) / (halfAreas(edge).x + halfAreas(edge).y) * reach * min(speed + sound, 0.5 * reach * perStep());
}

// Shocks need that of von Neumann and Richtmyer (1950), if the gas has too little of its own.
fn viscosityIn(cell: u32, gradient: vec4f) -> f32 {
  let compression = max(-gradient.x - gradient.w, 0.0);
  return max(viscosity(), SHOCK_VISCOSITY * densityIn(cell) * secondPower(widthOf(cell)) * compression);
}
