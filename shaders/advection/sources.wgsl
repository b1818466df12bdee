// Sources and decay. The advective form adds u ∇·V, which undoes the flow's squeezing and stretching.
fn source(cell: u32, centre: Values) -> Exchange {
  let u = centre[0];
  let divergence = advectiveForm() * inverseArea(cell) * (flow(cell, 0u) + flow(cell, 1u) + flow(cell, 2u));
  let gain = supply(cell) + outfallSupply(outfallNumber(cell)) + (divergence - decay(cell)) * u;
  return Exchange(gain, drain(cell) + max(-divergence, 0.0));
}
