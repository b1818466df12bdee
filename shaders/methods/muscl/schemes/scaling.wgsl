// Factors in [0, 1] that shrink a slope until it meets a constraint.

// (17): each rise must lie between zero and the jump on its own side.
fn factorWithinJumps(rises: vec3f, jumps: vec3f) -> f32 {
  let room = max(jumps * sign(rises), vec3f());
  let factors = select(vec3f(1.0), room / max(abs(rises), vec3f(TINY)), abs(rises) > room);
  return smallest(factors);
}

// Every rise must lie in [low, high], where low ≤ 0 ≤ high.
fn factorWithinRange(rises: vec3f, low: f32, high: f32) -> f32 {
  return min(high / max(max(largest(rises), high), TINY), low / min(min(smallest(rises), low), -TINY));
}
