// Positive floats sort as their bits do. The compiler keeps the running maximum in a register.
fn reportRate(rate: f32) {
  atomicMax(&monitor[LARGEST_RATE], bitcast<u32>(abs(rate)));
}
