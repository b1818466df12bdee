const COMPRESSIVE = true;

// 2pq / (p + q), without the product pq, which would underflow in a solution's tails.
fn limit(p: vec3f, q: vec3f) -> vec3f {
  return whereSignsAgree(p, q, (p + p) * (abs(q) / (abs(p + q) + TINY)));
}
