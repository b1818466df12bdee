// The minimum of (25) in Buffard and Clain (2010):
// the misfit counts at the centroids, and the plane stays in the MP domain.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let reach = around.jumps * inverseRatios(cell);
  return collocate(cell, nearestPlane(around.jumps, planeNormal(cell), vec3f(1.0), reach));
}
