// In a steady flow the choice of the upwind side is made once, in `twins`, so `outer` is always the value
// that the flow carries. Where it leaves the mesh, the ghost repeats the inner value.
fn carried(cell: u32, k: u32, inner: f32, outer: f32) -> Exchange {
  let outward = flow(cell, k);
  return Exchange(outward * outer, max(outward, 0.0));
}
