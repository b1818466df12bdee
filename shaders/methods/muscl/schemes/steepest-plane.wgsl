// (6) of Gersbacher and Nolte: maximises Σ |plane| over the planes, normal · plane = 0, with each entry
// between zero and its jump. Start from the jumps, and take the excess of normal · jumps off the sides
// that cause it: first where the normal is largest, since that costs least. Equals give in proportion.
fn steepestPlane(jumps: vec3f, normal: vec3f, turns: vec3f) -> vec3f {
  let excess = dot(normal, jumps);
  let load = max(sign(excess) * normal * jumps, vec3f());
  let earlier = select(vec3f(), load.yzx, turns.yzx < turns) + select(vec3f(), load.zxy, turns.zxy < turns);
  let together = load + select(vec3f(), load.yzx, turns.yzx == turns) + select(vec3f(), load.zxy, turns.zxy == turns);
  let cut = clamp(abs(excess) - earlier, vec3f(), together) / max(together, vec3f(TINY));
  return select(jumps, jumps - cut * jumps, load > vec3f());
}
