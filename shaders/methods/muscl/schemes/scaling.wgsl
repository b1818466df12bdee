// (17) of Buffard and Clain (2010): the factor in [0, 1] that brings each rise between zero and the jump on its side.
fn factorWithinJumps(rises: vec3f, jumps: vec3f) -> f32 {
  let room = max(jumps * sign(rises), vec3f());
  let factors = select(vec3f(1.0), room / max(abs(rises), vec3f(TINY)), abs(rises) > room);
  return smallest(factors);
}
