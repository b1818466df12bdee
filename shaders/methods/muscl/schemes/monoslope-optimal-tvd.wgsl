// The minimum of (22) in Buffard and Clain (2010):
// the misfit counts at the points Q, and the plane stays in the TVD domain.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let inverse = inverseRatios(cell);
  return collocate(cell, nearestPlane(around.jumps, planeNormal(cell), inverse * inverse, around.jumps));
}
