// THINC after Batteux et al. (2022), on triangles.
// The least-squares plane gives the direction, and a tanh profile between the extremes of the vertex
// range gives the steepness. Three rises that sum to zero are each at most √(2/3) times their norm, so
// none exceeds `room`, which lies within the range: nothing is left to limit.
const STEEPNESS = 1.2247448;  // √(3/2)
// Below this share of the range a plane has no direction to speak of, and is no longer normalised.
// Less amplifies rounding; more lets fronts widen.
const FAINT_PLANE = 0.02;

fn reconstruct(cell: u32, around: Around) -> vec3f {
  let perSpan = 1.0 / max(around.high - around.low, TINY);
  let plane = perSpan * fittedRises(cell, around.jumps);
  let room = -around.low * (around.high * perSpan);
  return plane * (STEEPNESS * room / sqrt(max(dot(plane, plane), FAINT_PLANE * FAINT_PLANE)));
}
