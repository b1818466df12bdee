// In every gas, the first three values are the density and the two components of the velocity.
// Each gas defines pressureOf(v) and soundSpeedOf(v).

fn velocityOf(v: Values) -> vec2f {
  return vec2f(v[1], v[2]);
}

// No wave comes in against such a flow.
fn leavesSupersonically(edge: u32, inner: Values) -> bool {
  return dot(boundaryNormal(edge), velocityOf(inner)) > soundSpeedOf(inner);
}
