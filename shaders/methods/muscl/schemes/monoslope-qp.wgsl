// (7) of Gersbacher and Nolte: the least-squares plane among those that pass no neighbour's value.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  return collocate(cell, nearestPlane(around.jumps, planeNormal(cell), vec3f(1.0), around.jumps));
}
