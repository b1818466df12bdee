// Without diffusion, the tracers are the only values.

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  return byFlow(cell, k, centre, inner, outer);
}

fn mirrorImage(inner: Values) -> Values {
  return inner;
}
