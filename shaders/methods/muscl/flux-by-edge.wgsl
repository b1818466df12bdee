// Each edge's flux is worked out once, from its leading side, and the other cell takes the opposite.
// Whatever the formula, nothing is then gained or lost.

fn computeFlux(edge: u32) {
  let cell = leadingSides[edge];
  let k = leadingSides[EDGES + edge];
  let inner = faces[k * STRIDE + cell];
  let flux = edgeFlux(cell, k, inner, inner, faces[twinOf(cell, k)]);
  var stored: array<f32, FLUX_WIDTH>;
  for (var i = 0u; i < COMPONENTS; i++) {
    stored[i] = flux.amount[i];
  }
  stored[COMPONENTS] = flux.speed;
  fluxes[edge] = stored;
}

fn outflow(cell: u32, k: u32, across: u32, centre: Values) -> Exchange {
  // Twice the edge's number, and one more for the side that does not lead.
  let link = sideEdges[k * STRIDE + cell];
  let stored = fluxes[link >> 1u];
  var amount: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    amount[i] = select(stored[i], -stored[i], (link & 1u) == 1u);
  }
  return Exchange(amount, stored[COMPONENTS]);
}
