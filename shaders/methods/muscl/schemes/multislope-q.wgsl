// The multislope method at the points Q, §4.2 of Buffard and Clain (2010).
// A linear field has Σ weight × jump = 0, so on each side the other two terms of that sum give the
// upstream slope. Limiters are homogeneous, which lets the lengths come in afterwards.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let stored = firstWeights(cell);
  let downstream = vec3f(stored, 1.0 - stored.x - stored.y) * around.jumps;
  let rises = ratiosOverWeights(cell) * limit(downstream, -(downstream.yzx + downstream.zxy));
  // A rise must lie between zero and the jump: the slopes may differ in sign, and Q may be past halfway.
  if (COMPRESSIVE) {
    return clamp(rises, min(around.jumps, vec3f()), max(around.jumps, vec3f()));
  }
  return rises;
}
