// The limiter of van Albada, van Leer and Roberts (1982).
// Where p and q differ in sign, `limit` keeps the sign of q, and the scheme puts zero in its place.
const COMPRESSIVE = true;

// pq(p + q) / (p² + q²), in terms of p's share of the sum so that nothing underflows.
fn limit(p: vec3f, q: vec3f) -> vec3f {
  let share = abs(p) / (abs(p) + abs(q) + TINY);
  return q * share / (1.0 - 2.0 * share * (1.0 - share));
}
