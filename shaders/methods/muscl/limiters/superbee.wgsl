// The superbee limiter (Roe 1986).
// Where p and q differ in sign, `limit` keeps the sign of q, and the scheme puts zero in its place.
const COMPRESSIVE = true;

fn limit(p: vec3f, q: vec3f) -> vec3f {
  return sign(q) * max(min(2.0 * abs(p), abs(q)), min(abs(p), 2.0 * abs(q)));
}
