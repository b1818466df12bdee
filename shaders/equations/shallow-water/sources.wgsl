// What water gains and loses other than through the sides of its cell.

// The discharge per area of the inner source that has this layer of a cell. Sources that overlap lie in different layers.
fn inflowIn(layer: u32, cell: u32) -> f32 {
  return inflowShare(layer, cell) * inflowDischarge(inflowNumber(layer, cell));
}

// Wind loses its grip on water shallower than this many wet depths, or a film would race.
const WIND_DEPTHS = 5.0;
// Each turn of an inertial circle gets about 2π times this many steps.
const STEPS_PER_RADIAN = 10.0;

// Rain and inner sources bring water at rest, and rain is clean.
fn source(cell: u32, centre: Values) -> Exchange {
  let wet = isWet(centre[H]);
  var force = vec2f();
  // Dry ground has no waves yet to limit the step.
  var rate = select(wettingRate(cell), 0.0, wet);
  if (HAS_FORCES) {
    let grip = select(0.0, min(centre[H] * (1.0 / (WIND_DEPTHS * wetDepth())), 1.0), wet);
    force = grip * vec2f(windX(cell), windY(cell)) + coriolis(cell) * centre[H] * vec2f(centre[VY], -centre[VX]);
    rate += select(0.0, STEPS_PER_RADIAN * abs(coriolis(cell)), wet);
  }
  var gain = stateOf(max(rain(cell), 0.0), force);
  for (var layer = 0u; layer < INFLOW_LAYERS; layer++) {
    let inflow = max(inflowIn(layer, cell), 0.0);
    gain[0] += inflow;
    for (var c = C; c < RECONSTRUCTED; c++) {
      gain[c - 1u] += inflow * inflowTracer(c - C, inflowNumber(layer, cell));
    }
    rate += wettingReach(cell) * inflow * secondPower(inverseCubeRoot(inflow));
  }
  return Exchange(gain, rate);
}

// The mean rate at which ponded water soaks in over the time dt, after the depth F has. For Green and Ampt's
// f = K (1 + S / F), this is the step of Li, Stevens and Simons (1976), which stays finite at F = 0.
fn soakingRate(cell: u32, dt: f32, F: f32) -> f32 {
  let K = max(infiltration(cell), 0.0);
  if (!HAS_SOIL) {
    return K;
  }
  let b = 2.0 * F - K * dt;
  let c = 4.0 * K * (soilSuction(cell) + F);
  let root = sqrt(b * b + 2.0 * c * dt);
  return select((root - b) / max(2.0 * dt, TINY), c / max(b + root, TINY), b > 0.0);
}

// A sink leaves this share of a cell's water, so that rounding cannot take the depth below zero.
const DREGS = 1e-4;

// Sinks take water as it is, for as long as there is any. Only evaporation leaves the tracers behind.
fn sink(cell: u32, dt: f32, left: State) -> State {
  let soaking = soakingRate(cell, dt, left[SOAKED]);
  var drawn = max(-rain(cell), 0.0) + soaking;
  for (var layer = 0u; layer < INFLOW_LAYERS; layer++) {
    drawn += max(-inflowIn(layer, cell), 0.0);
  }
  let wanted = drawn + max(evaporation(cell), 0.0);
  let available = max(max(left[0], wanted * dt * (1.0 + DREGS)), 1e-30);
  var loss = times(select(0.0, wanted / available, left[0] > 0.0), left);
  for (var c = C; c < RECONSTRUCTED; c++) {
    loss[c - 1u] = select(0.0, drawn / available, left[0] > 0.0) * left[c - 1u];
  }
  if (HAS_SOIL) {
    loss[SOAKED] = -soaking * (max(left[0], 0.0) / available);
  }
  return loss;
}
