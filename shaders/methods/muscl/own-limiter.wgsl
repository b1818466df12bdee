// Calls a user's limiter, which sees positive slopes only. The larger is scaled to 1, so that no product underflows.
const COMPRESSIVE = true;
// The smaller slope is kept from zero, where a formula might divide by it.
const FLATTEST = 1e-15;

fn limit(p: vec3f, q: vec3f) -> vec3f {
  let size = max(max(abs(p), abs(q)), vec3f(TINY));
  let downstream = max(abs(p) / size, vec3f(FLATTEST));
  let upstream = max(abs(q) / size, vec3f(FLATTEST));
  var limited: vec3f;
  for (var k = 0u; k < SIDES; k++) {
    limited[k] = limiter_limit(downstream[k], upstream[k]);
  }
  return select(vec3f(), sign(p) * size * limited, sign(p) == sign(q));
}
