// The limiter of van Leer (1974).
// Where p and q differ in sign, `limit` keeps the sign of q, and the scheme puts zero in its place.
const COMPRESSIVE = true;

// 2pq / (p + q), without the product pq, which would underflow in a solution's tails.
fn limit(p: vec3f, q: vec3f) -> vec3f {
  return (q + q) * (abs(p) / (abs(p) + abs(q) + TINY));
}
