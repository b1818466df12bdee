// The least-squares slope, (5) of Buffard and Clain (2010), as it is.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  return fittedRises(cell, around.jumps);
}
