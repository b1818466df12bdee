// The least-squares slope, scaled so that each edge value lies between its two cells' values:
// §2.2.2 of Buffard and Clain (2010).
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let rises = fittedRises(cell, around.jumps);
  return factorWithinJumps(rises, around.jumps) * rises;
}
