// The least-squares slope, scaled to the range of the cell and its three neighbours.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let rises = fittedRises(cell, around.jumps);
  return factorWithinRange(rises, min(smallest(around.jumps), 0.0), max(largest(around.jumps), 0.0)) * rises;
}
