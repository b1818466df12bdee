// The flow, in volume per time, carries the value of the side that it comes from.
fn carried(cell: u32, k: u32, inner: f32, outer: f32) -> f32 {
  let outward = flow(cell, k);
  return outward * select(outer, inner, outward > 0.0);
}

fn outflowSpeed(cell: u32, k: u32) -> f32 {
  return max(flow(cell, k), 0.0);
}
