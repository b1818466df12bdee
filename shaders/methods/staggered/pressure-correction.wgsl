// The correction (6.1c)-(6.1d) of Herbin, Latché and Saleh (2021), by Newton's method. It balances an amount z, on which
// the pressure depends: ∂z/∂t + div(z u) + (γ − 1) z div u = 0. For a barotropic gas, z is the density and γ is 1. For the
// Euler equations, z is the pressure, with heat added (Therme 2015, chapter 3). Amounts are departures from a background.

// What rounding may leave between a pressure and its law, as a share of their sizes.
const LAW_SLACK = 1e-6;
// The linear solve within Newton's method cuts the residual by this much.
const NEWTON_FORCING = 1e-3;

// The change of pressure that a unit of the system `grid` stands for.
fn pressureUnit() -> f32 {
  return USUAL_DENSITY * SPACING * perStep();
}

// dp/dz. Below the floor, pressure has no effect within a step.
fn slopeAt(cell: u32, z: f32) -> f32 {
  if (HAS_HEAT) { return 1.0; }
  let reach = widthOf(cell) * perStep();
  return max(stiffnessAt(z), reach * (1e-4 * length(velocityOf(valuesIn(stage.start, cell))) + 1e-8 * reach));
}

// The kinetic energy that the prediction has taken from a cell. Without it, shocks would have the wrong speed.
fn dissipatedIn(cell: u32) -> f32 {
  let u = guessesRound(cell);
  let gradient = gradients[cell];
  var viscosity = viscosities[cell];
  var change = 0.0;
  var perArea = viscosity / 3.0 * secondPower(gradient.x + gradient.w);
  for (var k = 0u; k < SIDES; k++) {
    let kink = gradientBeyond(cell, k, gradient) - gradient;
    viscosity += kinkViscosities[k * STRIDE + cell];
    perArea += kinkViscosities[k * STRIDE + cell] * (0.25 * dot(kink, kink) - dot(gradient, gradient));
  }
  var rate = perArea / inverseArea(cell);
  for (var k = 0u; k < SIDES; k++) {
    let gain = u[k] - velocityBefore(edgeOf(cell, k));
    let jump = u[(k + 1u) % SIDES] - u[k];
    change += shareOf(cell, k) * dot(gain, gain);
    rate += 0.5 * dot(convection[k * STRIDE + cell], vec2f(1.0)) * dot(jump, jump);
    for (var j = 0u; j < SIDES; j++) {
      if (j < k) { rate += viscosity * coupling(cell, max(k, 1u), j) * dot(u[k] - u[j], u[k] - u[j]); }
    }
  }
  return 0.5 * earlierDensityIn(cell) * change + stage.dt * inverseArea(cell) * max(rate, 0.0);
}

// Newton's method starts from the old amount and the pressure that the law gives it.
fn beginCorrection(cell: u32) {
  let z = before(cell, AMOUNT);
  amounts[cell] = z;
  pressures[cell] = pressureRise(z);
  pressureSteps[cell] = ratio(pressureRise(z) - before(cell, PRESSURE), pressureUnit());
  if (HAS_HEAT) { heatGains[cell] = (gamma() - 1.0) * dissipatedIn(cell); }
  let earlier = select(earlierDensityIn(cell), densityIn(cell), stage.dt > 0.0);
  earlierDensities[nextCopy() * EARLIER_DENSITIES_COPY + cell] = earlier;
}

fn prepareCorrection(edge: u32) {
  var velocity = guesses[edge];
  if (kindOf(edge) == FREE) { velocity += stage.dt * (pressureWeight(edge) - 1.0) / massOf(edge) * pressureForce(edge); }
  velocities[nextCopy() * VELOCITIES_COPY + edge] = withOuterChange(edge, velocity);
}

fn correctVelocity(edge: u32) {
  let velocity = velocityAfter(edge) + correctionOf(edge, pressureSteps[cellAt(edge, 0u)], pressureSteps[cellAt(edge, 1u)]);
  velocities[nextCopy() * VELOCITIES_COPY + edge] = velocity;
  flows[edge] = flowOf(edge, velocity);
}

// The balance's defect and its derivatives, in units of speed.
fn findDefect(cell: u32) {
  let z = amounts[cell];
  let work = gamma() - 1.0;
  let compliance = ratio(pressureUnit(), slopeAt(cell, z));
  let capacity = perStep() / inverseArea(cell);
  let perUnit = 1.0 / (SPACING * USUAL_AMOUNT);
  var carried = capacity * (z - before(cell, AMOUNT));
  if (HAS_HEAT) { carried -= capacity * heatGains[cell]; }
  var excess = capacity * compliance;
  var size = 0.25 * capacity * abs(z);
  var outflow = 0.0;
  var leaving = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    let edge = edgeOf(cell, k);
    let flow = orientation(cell, k) * flows[edge];
    let other = neighbourOrSelf(cell, k);
    var beyond = amounts[other];
    var transport = max(-flow, 0.0) * ratio(pressureUnit(), slopeAt(other, beyond));
    if (neighbourOf(cell, k) == STRIDE) {
      beyond = select(outerDensity(edge), outerPressure(edge), HAS_HEAT);
      transport = 0.0;
      leaving += flow;
    }
    let upwind = select(beyond, z, flow > 0.0);
    let whole = gamma() * BACKGROUND_AMOUNT + upwind + work * z;
    let diffusion = SPACING * whole * conductanceOf(cell, k);
    setLink(k * STRIDE + cell, perUnit * diffusion, perUnit * transport);
    carried += flow * (upwind + work * z);
    outflow += flow;
    size += 0.5 * abs(flow) * whole;
    // The last term keeps the mean pressure from rounding, however low the Mach number.
    excess += max(flow, 0.0) * compliance - transport + 1e-11 * diffusion;
  }
  closeRow(FINEST, cell, perUnit * (excess + work * max(outflow, 0.0) * compliance));
  let ofBackground = perUnit * gamma() * BACKGROUND_AMOUNT;
  let defect = select(0.0, -perUnit * carried - ofBackground * outflow, stage.dt > 0.0);
  defects[cell] = defect;
  terms[cell] = vec4f(defect * defect, secondPower(perUnit * size), -ofBackground * outflow, -ofBackground * leaving);
  if (cell == 0u) { forcing[0] = NEWTON_FORCING; }
}

// What all cells gain is what enters through the boundary, but for rounding. At a low Mach number and with no free edge,
// that rounding would set the mean pressure adrift.
fn gridRight(cell: u32) -> f32 {
  let entering = select(0.0, sums[0].w, abs(sums[0].w) > 3e-7 * sqrt(sums[0].y));
  let isAdrift = IS_CLOSED & (forcing[0] > 0.0) & (stage.dt > 0.0);
  return defects[cell] - select(0.0, (sums[0].z - entering) / (inverseArea(cell) * WHOLE_AREA), isAdrift);
}

fn gridScaleSquared(cell: u32) -> f32 {
  return terms[cell].y;
}

fn gridGoal(first: f32, scale: f32) -> f32 {
  return max(secondPower(forcing[0]) * first, 0.1 * TOLERANCE * TOLERANCE * scale);
}

// The amount stays above zero and below its limit, and the pressure does not overshoot where the law stiffens.
fn takeNewtonStep(cell: u32) {
  let z = amounts[cell];
  let pressure = pressures[cell];
  let slope = slopeAt(cell, z);
  let wanted = pressureUnit() * gridSolution[cell];
  let whole = BACKGROUND_AMOUNT + z;
  var change = clamp(ratio(wanted, slope), -0.99 * whole, 0.9 * (MOST_AMOUNT - whole));
  let slack = LAW_SLACK * (slope * abs(z) + abs(pressure));
  let harmless = 0.1 * secondPower(widthOf(cell) * perStep());
  for (var turn = 0; turn < 40 && !HAS_HEAT && change > 0.0; turn++) {
    let rise = pressureRise(z + change) - pressure;
    let allowed = wanted + harmless * change + slack;
    if (rise <= 1.1 * allowed) { break; }
    change *= max(0.5, allowed / rise);
  }
  // Within rounding of the law, the pressure follows the solve. In a stiff gas it has the more digits.
  let gap = pressureRise(z + change) - pressure;
  let step = select(gap, wanted, abs(wanted - gap) <= slack);
  amounts[cell] = z + change;
  pressures[cell] = pressure + step;
  pressureSteps[cell] = ratio(step, pressureUnit());
}

fn isBalanced() -> bool {
  return !(sums[0].x > max(TOLERANCE * TOLERANCE * sums[0].y, 1e-34));
}

fn checkBalance(only: u32) {
  if (!isBalanced()) { reportFailure(NEWTON_FAULT); }
}

// For the Euler equations, the density follows from the final velocity by a linear solve, in shares of the usual one.
fn findDensityDefect(cell: u32) {
  let capacity = perStep() / inverseArea(cell);
  var excess = capacity;
  var loss = 0.0;
  var size = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    let edge = edgeOf(cell, k);
    let flow = orientation(cell, k) * flows[edge];
    let transport = select(max(-flow, 0.0), 0.0, neighbourOf(cell, k) == STRIDE);
    let flux = upwindMassFlux(edge, flow, before(cell, DENSITY), before(neighbourOrSelf(cell, k), DENSITY));
    setLink(k * STRIDE + cell, 0.0, transport / SPACING);
    excess += max(flow, 0.0) - transport;
    loss += flux;
    size += 0.5 * abs(flux);
  }
  closeRow(FINEST, cell, excess / SPACING);
  defects[cell] = select(0.0, -loss / (SPACING * USUAL_DENSITY), stage.dt > 0.0);
  terms[cell] = vec4f(0.0, secondPower(size / (SPACING * USUAL_DENSITY)), 0.0, 0.0);
  if (cell == 0u) { forcing[0] = 0.0; }
}

fn densityAfter(cell: u32) -> f32 {
  if (HAS_HEAT) { return before(cell, DENSITY) + USUAL_DENSITY * gridSolution[cell]; }
  return amounts[cell];
}

fn findMassFlux(edge: u32) {
  massFluxes[edge] = upwindMassFlux(edge, flows[edge], densityAfter(cellAt(edge, 0u)), densityAfter(cellAt(edge, 1u)));
  if (HAS_HEAT && edge == 0u && !gridHasConverged()) { reportFailure(DENSITY_FAULT); }
}

fn settled(cell: u32) -> State {
  var u = State();
  u[DENSITY] = densityAfter(cell);
  u[PRESSURE] = select(pressures[cell], amounts[cell], HAS_HEAT);
  return u;
}

fn isPhysical(u: State) -> bool {
  if (HAS_HEAT) { return (densityOf(u) > 0.0) & (pressureOf(u) > 0.0); }
  return (densityOf(u) >= 0.0) & (densityOf(u) < MOST_AMOUNT);
}
