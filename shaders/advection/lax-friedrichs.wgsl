// The central flux, with a dissipation set by the full speed at the edge, whichever way the flow points.
fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let outward = flow(cell, k);
  let dissipation = max(abs(outward), sweep(cell, k));
  let amount = outward * (inner[0] + outer[0]) - dissipation * (outer[0] - inner[0]);
  return Exchange(0.5 * amount, 0.5 * (outward + dissipation));
}
