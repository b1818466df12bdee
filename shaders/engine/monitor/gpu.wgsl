// Positive floats sort as their bits do. Looking first spares nearly every invocation the atomic write.
fn reportRate(rate: f32) {
  let bits = bitcast<u32>(abs(rate));
  if (bits > atomicLoad(&monitor[LARGEST_RATE])) {
    atomicMax(&monitor[LARGEST_RATE], bits);
  }
}

// Whether this stage should run: its step was scheduled, and no earlier one has failed.
fn isWanted() -> bool {
  let failed = atomicLoad(&monitor[FAILED_STEP]);
  return (stage.number != 0u) & ((failed == 0u) | (failed == stage.number));
}
