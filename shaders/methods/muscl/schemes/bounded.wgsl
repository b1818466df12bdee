// The least-squares slope, scaled to the range of all cells that share a vertex with this one.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let rises = fittedRises(cell, around.jumps);
  return factorWithinRange(rises, around.low, around.high) * rises;
}
