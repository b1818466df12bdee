// The least-squares slope, scaled into the set of §4.3 of Gersbacher and Nolte.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let rises = fittedRises(cell, around.jumps);
  return factorWithinJumps(rises, midpointShares(cell) * around.jumps) * rises;
}
