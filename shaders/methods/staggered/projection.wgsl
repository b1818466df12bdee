// Incompressible flow: the incremental projection (2b)-(2c) of Babik et al. (2014). Time is taken by BDF2, in the form
// (uⁿ⁺¹ − uⁿ) / dt = γ (the rate at the end of the step) + (1 − γ) (the mean rate of the step before).

fn accelerationOf(edge: u32) -> vec2f {
  return accelerations[stage.start * ACCELERATIONS_COPY + edge];
}

// γ dt. The first step is backward Euler's.
fn implicitStep() -> f32 {
  let last = lastStep[stage.start * LAST_STEP_COPY];
  return stage.dt * select(1.0, ratio(last + stage.dt, last + 2.0 * stage.dt), last > 0.0);
}

fn massOf(edge: u32) -> f32 {
  return halfAreas(edge).x + halfAreas(edge).y;
}

fn inertiaOf(edge: u32) -> f32 {
  return massOf(edge);
}

fn pressureWeight(edge: u32) -> f32 {
  return 1.0;
}

fn massFluxOf(edge: u32, guess: vec2f) -> f32 {
  return flowOf(edge, guess);
}

fn densityIn(cell: u32) -> f32 {
  return 1.0;
}

fn viscosityIn(cell: u32, gradient: vec4f) -> f32 {
  return viscosity();
}

// Kinks are about h² ∇p over this viscosity. Its floor does not shrink with h, so they fall at second order.
fn dampingOf(edge: u32, speed: f32, reach: f32) -> f32 {
  return max(speed * reach, LEAST_DAMPING * viscosity());
}

// It depends on the mesh alone, so it is made once.
fn assemblePoisson(cell: u32) {
  for (var k = 0u; k < SIDES; k++) { setLink(k * STRIDE + cell, conductanceOf(cell, k), 0.0); }
  closeRow(FINEST, cell, 0.0);
}

fn prepareCorrection(edge: u32) {
  acceptPrediction(edge);
  let velocity = withOuterChange(edge, guesses[edge]);
  guesses[edge] = velocity;
  flows[edge] = flowOf(edge, velocity);
}

fn findDefect(cell: u32) {
  var outflow = 0.0;
  for (var k = 0u; k < SIDES; k++) { outflow += orientation(cell, k) * flows[edgeOf(cell, k)]; }
  let defect = select(0.0, -outflow / SPACING, stage.dt > 0.0);
  let velocity = guesses[edgeOf(cell, 0u)];
  defects[cell] = defect;
  terms[cell] = vec4f(defect, dot(velocity, velocity) / (inverseArea(cell) * SPACING * SPACING), 0.0, 0.0);
}

// With no free edge the matrix is singular, and the right-hand side must sum to zero.
fn gridNullShare(cell: u32) -> f32 {
  return select(0.0, 1.0 / (inverseArea(cell) * WHOLE_AREA), IS_CLOSED);
}

fn gridRight(cell: u32) -> f32 {
  return defects[cell] - gridNullShare(cell) * sums[0].x;
}

// The energy norm is that of the velocity's error. The pressure's is that over dt, hence the margin.
// A solve that finds the whole flow at once is asked for no more than f32 can give.
fn gridGoal(first: f32) -> f32 {
  return TOLERANCE * TOLERANCE * (0.1 * sums[0].y + 10.0 * first);
}

fn correctVelocity(edge: u32) {
  let velocity = guesses[edge] + correctionOf(edge, gridSolution[cellAt(edge, 0u)], gridSolution[cellAt(edge, 1u)]);
  let acceleration = (velocity - velocityBefore(edge)) * perStep();
  velocities[nextCopy() * VELOCITIES_COPY + edge] = velocity;
  accelerations[nextCopy() * ACCELERATIONS_COPY + edge] = select(accelerationOf(edge), acceleration, stage.dt > 0.0);
  massFluxes[edge] = 0.5 * (flowOf(edge, velocityBefore(edge)) + flowOf(edge, velocity));
  if (edge == 0u) {
    lastStep[nextCopy() * LAST_STEP_COPY] = select(lastStep[stage.start * LAST_STEP_COPY], stage.dt, stage.dt > 0.0);
    if (!gridHasConverged()) { reportFailure(PRESSURE_FAULT); }
  }
}

// The viscous term (Timmermans et al. 1996) lets the pressure settle where viscosity is stiff. This element's divergence
// can reach twice its gradient in the square, hence the half.
fn correctPressure(cell: u32) {
  let viscous = 0.5 * viscosity() * inverseArea(cell) * gridRight(cell);
  let pressure = before(cell, PRESSURE) + SPACING * (ratio(gridSolution[cell], implicitStep()) + viscous);
  pressures[cell] = pressure;
  terms[cell] = vec4f(pressure / (inverseArea(cell) * WHOLE_AREA), 0.0, 0.0, 0.0);
}

// With no free edge, the pressure has a mean of zero.
fn settled(cell: u32) -> State {
  var u = valuesIn(stage.start, cell);
  u[PRESSURE] = pressures[cell] - select(0.0, sums[0].x, IS_CLOSED);
  for (var i = 0u; i < TRACERS; i++) { u[FIRST_TRACER + i] = tracers[i * STRIDE + cell]; }
  return u;
}

fn isPhysical(u: State) -> bool {
  return true;
}
