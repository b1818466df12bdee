// The flow, in volume per time, carries the value of the side that it comes from.
fn carried(cell: u32, k: u32, inner: f32, outer: f32) -> Exchange {
  let outward = flow(cell, k);
  return Exchange(outward * select(outer, inner, outward > 0.0), max(outward, 0.0));
}
