// The central flux, with a dissipation set by the full speed at the edge, whichever way the flow points.
fn carried(cell: u32, k: u32, inner: f32, outer: f32) -> Exchange {
  let outward = flow(cell, k);
  let dissipation = max(abs(outward), sweep(cell, k));
  let amount = outward * (inner + outer) - dissipation * (outer - inner);
  return Exchange(0.5 * amount, 0.5 * (outward + dissipation));
}
