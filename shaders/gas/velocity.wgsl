// In every gas, the first three values are the density and the two components of the velocity.

fn velocityOf(v: Values) -> vec2f {
  return vec2f(v[1], v[2]);
}
