// The plane of least absolute misfit among those that pass no neighbour's value.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  return collocate(cell, steepestPlane(around.jumps, planeNormal(cell), cuttingTurns(cell)));
}
