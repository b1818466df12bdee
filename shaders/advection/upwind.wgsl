// The flow, in volume per time, carries the value of the side that it comes from.
fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let outward = flow(cell, k);
  return Exchange(outward * select(outer[0], inner[0], outward > 0.0), max(outward, 0.0));
}
