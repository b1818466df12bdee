// Donor-cell fluxes for a flow that never changes: each side gathers only the values that the flow carries through it.

// Where in `faces` those lie. At boundary edge e they are the ghost's, at BOUNDARY_FACES + e.
fn gatheredFace(cell: u32, k: u32) -> u32 {
  return donors[k * STRIDE + cell];
}

fn outflow(cell: u32, k: u32, across: u32, centre: Values) -> Exchange {
  let donor = faces[across];
  return edgeFlux(cell, k, centre, donor, donor);
}
