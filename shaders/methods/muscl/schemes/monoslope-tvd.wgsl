// The least-squares slope, scaled into the TVD domain of Buffard and Clain (2010), §2.2.3: the plane may not
// pass any neighbour's value at that neighbour's centroid.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let normal = planeNormal(cell);
  let plane = around.jumps - normal * dot(normal, around.jumps);
  return factorWithinJumps(plane, around.jumps) * collocate(cell, plane);
}
