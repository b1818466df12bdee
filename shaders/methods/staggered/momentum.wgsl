// Predicts the velocity under the old pressure, with convection and viscosity implicit: (2a) of Babik et al. (2014), and
// (6.1b) of Herbin, Latché and Saleh (2021). The unknown is the departure from a guess, so f32 loses no digits of it.
// The method defines accelerationOf, implicitStep, inertiaOf, massOf, pressureWeight, massFluxOf, densityIn, viscosityIn
// and dampingOf.

fn guessVelocity(edge: u32) {
  var guess = velocityBefore(edge) + stage.dt * accelerationOf(edge);
  if (edge < BOUNDARY_EDGES && stage.dt > 0.0) {
    let kind = boundaryKind(edge);
    if (kind < SLIP) { guess = vec2f(givenVx(edge, 0.0), givenVy(edge, 0.0)); }
    if (kind == WALL || kind == SLIP) { guess = alongEdge(edge, guess); }
  }
  guesses[edge] = guess;
  massFluxes[edge] = massFluxOf(edge, guess);
  // Half of the diamond, or all of a boundary edge's, times a viscosity made with its shorter diagonal.
  let area = select(0.5, 1.0, edge < BOUNDARY_EDGES) * (halfAreas(edge).x + halfAreas(edge).y);
  let span = length(edgeNormal(edge));
  let reach = min(span, 4.0 * area / span);
  kinkWeights[edge] = area * dampingOf(edge, length(guess), reach);
}

fn guessesRound(cell: u32) -> Ring {
  var u: Ring;
  for (var k = 0u; k < SIDES; k++) { u[k] = guesses[edgeOf(cell, k)]; }
  return u;
}

// The derivatives in x of both components, and then those in y.
fn gradientOf(cell: u32, u: Ring) -> vec4f {
  var sum = vec4f();
  for (var k = 1u; k < SIDES; k++) { sum += vec4f(normalX(cell, k) * (u[k] - u[0]), normalY(cell, k) * (u[k] - u[0])); }
  return inverseArea(cell) * sum;
}

fn findGradient(cell: u32) {
  gradients[cell] = gradientOf(cell, guessesRound(cell));
}

// From the half diamond of each side to that of the next. Each half then gains its share of what the cell gains, as (6) of
// Babik et al. asks, and a uniform flow gets its true flux through the line from the centroid to the corner.
fn dualFluxes(cell: u32) -> array<f32, SIDES> {
  var outflows: array<f32, SIDES>;
  var total = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    outflows[k] = orientation(cell, k) * massFluxes[edgeOf(cell, k)];
    total += outflows[k];
  }
  var fluxes: array<f32, SIDES>;
  var running = 0.0;
  var mean = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    running += shareOf(cell, k) * total - outflows[k];
    fluxes[k] = running;
    mean += 0.5 * (shareOf(cell, k) + shareOf(cell, (k + 1u) % SIDES)) * running;
  }
  for (var k = 0u; k < SIDES; k++) { fluxes[k] -= mean; }
  return fluxes;
}

// The weight of the downwind value on a dual face. It is the limiter of Brunel, Herbin and Latché (2020) with ξ⁺ = 1 and
// ξ⁻ = 2, taken along the jump. `upstream` is the jump that the gradient beyond the upwind edge foretells.
fn downwindWeight(upwind: vec2f, jump: vec2f, upstream: vec2f) -> f32 {
  let noise = 1e-12 * dot(upwind, upwind) + 1e-30;
  return clamp(dot(upstream, jump) / (dot(jump, jump) + noise), 0.0, MOST_DOWNWIND);
}

fn coupling(cell: u32, k: u32, j: u32) -> f32 {
  return couplings[(k * (k - 1u) / 2u + j) * STRIDE + cell];
}

// In a mesh without triangles, a kink lies within a cell and leaves its mean gradient alone.
fn gradientBeyond(cell: u32, k: u32, own: vec4f) -> vec4f {
  if (FEWEST_SIDES > 3u) { return own; }
  return gradients[neighbourOrSelf(cell, k)];
}

// The momentum that convection and viscosity take from each half diamond. `gradientBeyond` must be of the same field.
// Convection is written with differences, which the diamonds' mass balance allows.
//
// Pressure acts on an edge along its normal alone. Where viscosity is weak, that leaves kinks from cell to cell, which
// are most of the error. So a viscosity is added, and its stress under a smoother gradient is taken away again.
fn lossesOf(cell: u32, u: Ring) -> Ring {
  let gradient = gradientOf(cell, u);
  var viscosity = viscosities[cell];
  var stress = vec4f();
  if (IS_GAS) { stress = viscosity / 3.0 * (gradient.x + gradient.w) * vec4f(1.0, 0.0, 0.0, 1.0); }
  for (var k = 0u; k < SIDES; k++) {
    let added = kinkViscosities[k * STRIDE + cell];
    viscosity += added;
    stress -= 0.5 * added * (gradient + gradientBeyond(cell, k, gradient));
  }
  var losses: Ring;
  for (var k = 0u; k < SIDES; k++) {
    let next = (k + 1u) % SIDES;
    let weights = convection[k * STRIDE + cell];
    losses[k] += weights.x * (u[k] - u[next]) + normalX(cell, k) * stress.xy + normalY(cell, k) * stress.zw;
    losses[next] -= weights.y * (u[k] - u[next]);
    for (var j = 0u; j < SIDES; j++) {
      if (j < k) {
        let friction = viscosity * coupling(cell, max(k, 1u), j) * (u[k] - u[j]);
        losses[k] += friction;
        losses[j] -= friction;
      }
    }
  }
  for (var k = FEWEST_SIDES; k < SIDES; k++) { losses[0] += select(vec2f(), losses[k], shareOf(cell, k) == 0.0); }
  return losses;
}

// A force acts along the normals, as pressure does, so that one with a potential is balanced exactly (Linke 2014).
fn pushOn(cell: u32, k: u32) -> vec2f {
  return densityIn(cell) * dot(vec2f(forceX(cell), forceY(cell)), offsetOf(cell, k)) * normalOf(cell, k);
}

fn linearise(cell: u32) {
  let u = guessesRound(cell);
  let fluxes = dualFluxes(cell);
  var viscosity = viscosityIn(cell, gradients[cell]);
  viscosities[cell] = viscosity;
  for (var k = 0u; k < SIDES; k++) {
    let added = abs(orientation(cell, k)) * inverseArea(cell) * kinkWeights[edgeOf(cell, k)];
    kinkViscosities[k * STRIDE + cell] = added;
    viscosity += added;
  }
  var diagonal: array<f32, SIDES>;
  for (var k = 0u; k < SIDES; k++) {
    let next = (k + 1u) % SIDES;
    let isForward = fluxes[k] > 0.0;
    let way = offsetOf(cell, next) - offsetOf(cell, k);
    let gradient = gradients[select(neighbourOrSelf(cell, next), neighbourOrSelf(cell, k), isForward)];
    let weight = downwindWeight(u[k], u[next] - u[k], way.x * gradient.xy + way.y * gradient.zw);
    let ofNext = select(1.0 - weight, weight, isForward);
    convection[k * STRIDE + cell] = fluxes[k] * vec2f(-ofNext, 1.0 - ofNext);
    diagonal[k] += (0.5 - weight) * abs(fluxes[k]);
    diagonal[next] += (0.5 - weight) * abs(fluxes[k]);
    for (var j = 0u; j < SIDES; j++) {
      if (j < k) {
        diagonal[k] += viscosity * coupling(cell, max(k, 1u), j);
        diagonal[j] += viscosity * coupling(cell, max(k, 1u), j);
      }
    }
  }
  for (var k = 0u; k < SIDES; k++) { sideDiagonals[k * STRIDE + cell] = diagonal[k]; }
}

fn actOnGuess(cell: u32) {
  let losses = lossesOf(cell, guessesRound(cell));
  for (var k = 0u; k < SIDES; k++) { sideLosses[k * STRIDE + cell] = losses[k] - pushOn(cell, k); }
}

fn trialsRound(cell: u32) -> Ring {
  var u: Ring;
  for (var k = 0u; k < SIDES; k++) { u[k] = trials[edgeOf(cell, k)]; }
  return u;
}

fn findTrialGradient(cell: u32) {
  gradients[cell] = gradientOf(cell, trialsRound(cell));
}

fn actOnTrial(cell: u32) {
  let losses = lossesOf(cell, trialsRound(cell));
  for (var k = 0u; k < SIDES; k++) { sideLosses[k * STRIDE + cell] = losses[k]; }
}

// Completes a row from the terms that it shares with interior edges. Fluid enters a free edge along the normal.
fn rowOf(edge: u32, v: vec2f, others: vec2f) -> vec2f {
  let losses = sideLosses[sideAt(edge, 0u)] + sideLosses[sideAt(edge, 1u)] + drag() * inertiaOf(edge) * v;
  let row = others + implicitStep() * losses;
  if (edge >= BOUNDARY_EDGES) { return row; }
  let kind = boundaryKind(edge);
  if (kind == FREE) { return row + implicitStep() * max(-massFluxes[edge], 0.0) * alongEdge(edge, v); }
  return select(vec2f(), alongEdge(edge, row), kind == SLIP);
}

fn outerPressureBefore(edge: u32) -> f32 {
  return outerPressures[stage.start * OUTER_PRESSURES_COPY + edge];
}

// The old pressure's gradient, times the diamond's area.
fn pressureForce(edge: u32) -> vec2f {
  var beyond = before(cellAt(edge, 1u), PRESSURE);
  if (edge < BOUNDARY_EDGES) { beyond = outerPressureBefore(edge); }
  return (beyond - before(cellAt(edge, 0u), PRESSURE)) * edgeNormal(edge);
}

// Rows are divided by their diagonals, which preconditions them and makes residuals velocities.
fn momentumRight(edge: u32) -> vec2f {
  let inertia = inertiaOf(edge);
  let diagonal = sideDiagonals[sideAt(edge, 0u)] + sideDiagonals[sideAt(edge, 1u)] + drag() * inertia;
  let scale = 1.0 / (inertia + implicitStep() * diagonal);
  rowScales[edge] = scale;
  let others = inertia * accelerationOf(edge) + pressureWeight(edge) * pressureForce(edge);
  return -scale * rowOf(edge, guesses[edge], implicitStep() * others);
}

// A smooth error is as much larger than its residual as the diagonal is than the inertia. Rounding limits what is worth asking.
fn momentumScaleSquared(edge: u32) -> f32 {
  let size = max(rowScales[edge] * inertiaOf(edge), 0.05) * guesses[edge];
  return dot(size, size);
}

fn momentumGoal(first: f32, scale: f32) -> f32 {
  return TOLERANCE * TOLERANCE * (first + scale);
}

fn momentumOffer(edge: u32, v: vec2f) {
  trials[edge] = v;
}

fn momentumResult(edge: u32) -> vec2f {
  return trials[edge];
}

// Across a slip the row is the identity, or the rounding there could never be solved for.
fn momentumProduct(edge: u32) -> vec2f {
  let v = trials[edge];
  var product = rowScales[edge] * rowOf(edge, v, inertiaOf(edge) * v);
  if (kindOf(edge) == SLIP) { product += v - alongEdge(edge, v); }
  return product;
}

fn acceptPrediction(edge: u32) {
  guesses[edge] += momentumSolution[edge];
  if (edge == 0u && !momentumHasConverged()) { reportFailure(VELOCITY_FAULT); }
}

// A change of the pressure outside belongs to the correction. This makes it, so the rest of that has zero there.
fn withOuterChange(edge: u32, velocity: vec2f) -> vec2f {
  if (edge >= BOUNDARY_EDGES) { return velocity; }
  let pressure = select(outerPressureBefore(edge), outerPressure(edge), stage.dt > 0.0);
  outerPressures[nextCopy() * OUTER_PRESSURES_COPY + edge] = pressure;
  let change = select(0.0, pressure - outerPressureBefore(edge), boundaryKind(edge) == FREE);
  return velocity - implicitStep() * change / massOf(edge) * edgeNormal(edge);
}

// What a solution of the system `grid` does to a velocity. That is a change of pressure in units that make it a speed.
fn correctionOf(edge: u32, first: f32, second: f32) -> vec2f {
  let jump = select(second, 0.0, edge < BOUNDARY_EDGES) - first;
  return select(0.0, -SPACING * USUAL_DENSITY * jump / massOf(edge), kindOf(edge) == FREE) * edgeNormal(edge);
}

// The flow that a unit of that solution drives through a side, over SPACING.
fn conductanceOf(cell: u32, k: u32) -> f32 {
  let edge = edgeOf(cell, k);
  return select(0.0, USUAL_DENSITY * dot(normalOf(cell, k), normalOf(cell, k)) / massOf(edge), kindOf(edge) == FREE);
}
