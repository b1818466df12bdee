// Without diffusion, u is the only value.

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  return byFlow(cell, k, centre[0], inner[0], outer[0]);
}

fn beyond(u: f32, inner: Values) -> Values {
  return Values(u);
}
