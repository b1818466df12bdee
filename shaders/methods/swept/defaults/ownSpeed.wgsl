// The speed that an inner side would have if both its cells held these values, times its length.
fn ownSpeed(cell: u32, k: u32, v: Values) -> f32 {
  return edgeFlux(cell, k, v, v, v).speed;
}
