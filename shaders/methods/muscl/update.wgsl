// Second pass of a stage: (4). Each cell gathers its own three fluxes, so nothing is written twice.

// Smaller numbers lead to subnormal ones, which are slow on CPUs.
fn flushed(u: State) -> State {
  return select(u, State(), abs(u) < NEGLIGIBLE);
}

// Under half a unit in the last place of u, evenly spread over the steps. Changes too small to survive
// rounding then still count on average; without it a plateau loses mass, 5e-5 in a turn of the cylinder.
// Each cell has its own sequence: a shared one would correlate with the last rounding in all cells alike.
fn dither(index: u32, u: State) -> State {
  // Just below a power of two, units are half as large.
  let power = bitcast<State>(bitcast<StateBits>(u * 0.99999994) & StateBits(0x7f800000u));
  return power * (f32(bitcast<i32>((index + 1u) * stage.phase)) * (0.9999 * 0x1p-55f));
}

// One stage in the Shu–Osher form, as a correction to the start so that rounding does not build up.
fn staged(index: u32, tendency: State) -> State {
  let start = state[stage.start * STATE_COPY + index];
  let latest = state[stage.latest * STATE_COPY + index];
  return start + pinnedState(stage.weight * (pinnedState(latest - start) + stage.dt * tendency) + dither(index, start));
}

// The ledger goes through the same stages as the cells, so the budget closes to rounding.
fn enter(index: u32, amount: State) {
  state[(1u - stage.start) * STATE_COPY + index] = staged(index, amount);
}

// Below 2⁹⁹, judged by the bits because comparisons cannot be trusted to see NaN.
fn isTame(x: f32) -> bool {
  return (bitcast<u32>(x) & 0x7fffffffu) < 0x71000000u;
}

fn updateCell(cell: u32) {
  let latest = heldIn(stage.latest, cell);
  let centre = toValues(cell, latest.leading, latest.remainder);
  let across = vec3u(twins[cell], twins[STRIDE + cell], twins[2u * STRIDE + cell]);
  var outflows: array<State, 3>;
  var speeds: vec3f;
  for (var k = 0u; k < 3u; k++) {
    let flux = edgeFlux(cell, k, centre, faces[k * STRIDE + cell], faces[across[k]]);
    outflows[k] = flux.amount;
    speeds[k] = flux.speed;
  }
  var tendency = -inverseArea(cell) * (outflows[0] + outflows[1] + outflows[2]);
  var rate = inverseArea(cell) * outflowBound(cell, speeds);
  if (HAS_SOURCE) {
    let gain = source(cell, centre);
    let net = gain.amount - sink(cell, stage.weight * stage.dt, advanced(cell, tendency + gain.amount).leading);
    tendency += net;
    rate += gain.speed;
    enter(SOURCE_LEDGER + cell, net + omittedSource(cell));
  }

  let finished = finishStage(cell, stage.weight * stage.dt, advanced(cell, tendency));
  let next = Held(flushed(finished.leading), flushed(finished.remainder));
  hold(1u - stage.start, cell, next);
  storeValues(1u - stage.start, cell, next);

  if (NEAR_BOUNDARY && max(max(across.x, across.y), across.z) >= 3u * STRIDE) {
    for (var k = 0u; k < 3u; k++) {
      if (across[k] >= 3u * STRIDE) {
        enter(across[k] - 2u * STRIDE, -(outflows[k] + omittedFlux(cell, k, centre)));
      }
    }
  }
  if (!(isTame(magnitude(finished.leading)) & isPhysical(next.leading))) {
    reportFailure(cell);
  }
  // Only the state at the start of a step is sure to be kept.
  if (stage.latest == stage.start) {
    recordPeaks(cell, centre);
  }
  if (ADAPTIVE) {
    records[RATE_RECORD + cell] = rate;
    reportRate(rate);
  }
}

// Run once after the state has been written from outside.
fn refreshValues(cell: u32) {
  storeValues(stage.start, cell, heldIn(stage.start, cell));
}
