// Each cell works out its own fluxes. That moves the fewest bytes, but the two cells of an edge must round alike.
fn outflow(cell: u32, k: u32, across: u32, centre: Values) -> Exchange {
  return edgeFlux(cell, k, centre, faces[k * STRIDE + cell], faces[across]);
}
