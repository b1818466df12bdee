const COMPRESSIVE = true;

// pq(p + q) / (p² + q²), in terms of q's share of the sum so that nothing underflows.
fn limit(p: vec3f, q: vec3f) -> vec3f {
  let share = abs(q) / (abs(p) + abs(q) + TINY);
  return whereSignsAgree(p, q, p * share / (1.0 - 2.0 * share * (1.0 - share)));
}
