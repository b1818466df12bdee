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

// Pressure acts on an edge along its normal alone, and viscosity spreads that to the rest. With too little, sound would
// be √2 times too fast. The least that is needed is added only where the flow compresses, so slow eddies get none.
fn viscosityIn(cell: u32, gradient: vec4f) -> f32 {
  let v = valuesIn(stage.start, cell);
  let width = widthOf(cell);
  let expansion = width * (gradient.x + gradient.w);
  let noise = 1e-10 * dot(velocityOf(v), velocityOf(v)) + 1e-30;
  let compressing = min((expansion * expansion + noise) / (width * width * dot(gradient, gradient) + noise), 1.0);
  let speed = SOUND_VISCOSITY * compressing * min(soundSpeedOf(v), width * perStep()) + SHOCK_VISCOSITY * abs(expansion);
  return max(viscosity(), densityIn(cell) * width * speed);
}
