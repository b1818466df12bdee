// One stage of a step, in f32.

// Under half a unit in the last place of u, evenly spread over the steps. Changes too small to survive
// rounding then still count on average; without it a plateau loses mass, 5e-5 in a turn of the cylinder.
// Each seed has its own sequence: a shared one would correlate with the last rounding in all cells alike.
fn dither(seed: u32, u: f32) -> f32 {
  // Just below a power of two, units are half as large.
  let power = bitcast<f32>(bitcast<u32>(u * 0.99999994) & 0x7f800000u);
  return power * (f32(bitcast<i32>((seed + 1u) * stage.phase)) * (0.9999 * 0x1p-55f));
}

// Written as a correction to the start, so that rounding does not build up.
fn staged(seed: u32, start: State, latest: State, tendency: State) -> State {
  var next: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    next[i] = start[i] + pinned(correction(pinned(latest[i] - start[i]), tendency[i]) + dither(seed, start[i]));
  }
  return next;
}

// The ledgers go through the same stages as the cells, so the budget closes to rounding.
fn enterInflow(edge: u32, amount: State) {
  let start = boundaryLedger[baseCopy() * BOUNDARY_LEDGER_COPY + edge];
  let latest = boundaryLedger[stage.latest * BOUNDARY_LEDGER_COPY + edge];
  boundaryLedger[(1u - stage.start) * BOUNDARY_LEDGER_COPY + edge] = staged(STRIDE + edge, start, latest, amount);
}

fn enterSource(cell: u32, amount: State) {
  let start = sourceLedger[baseCopy() * SOURCE_LEDGER_COPY + cell];
  let latest = sourceLedger[stage.latest * SOURCE_LEDGER_COPY + cell];
  sourceLedger[(1u - stage.start) * SOURCE_LEDGER_COPY + cell] = staged(STRIDE + EDGE_STRIDE + cell, start, latest, amount);
}
