// The minmod limiter (Roe 1986).
const COMPRESSIVE = false;

// The median of p, q and zero.
fn limit(p: vec3f, q: vec3f) -> vec3f {
  return max(min(p, q), min(max(p, q), vec3f()));
}
