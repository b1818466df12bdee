// The plane of `monoslope-lp`, with its edge values clipped to the bounds of §4.3 of Gersbacher and Nolte.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let reach = midpointShares(cell) * around.jumps;
  let rises = collocate(cell, steepestPlane(around.jumps, planeNormal(cell), cuttingTurns(cell)));
  return clamp(rises, min(reach, vec3f()), max(reach, vec3f()));
}
