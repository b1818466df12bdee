// In f32 a cell's flows do not sum to exactly zero, so a constant would drift. Where constants are
// solutions, fluxes therefore leave out the cell's own value times the part of the flow that sums to zero.

fn netOutflow(cell: u32) -> f32 {
  return flow(cell, 0u) + flow(cell, 1u) + flow(cell, 2u);
}

fn byFlow(cell: u32, k: u32, own: f32, inner: f32, outer: f32) -> Exchange {
  if (!KEEPS_CONSTANTS) {
    return carried(cell, k, inner, outer);
  }
  var relative = carried(cell, k, pinned(inner - own), pinned(outer - own));
  if (ADVECTIVE) {
    relative.amount += own * netOutflow(cell) / 3.0;
  }
  return relative;
}

fn omittedFlux(cell: u32, k: u32, centre: Values) -> State {
  if (!KEEPS_CONSTANTS) {
    return 0.0;
  }
  return (BACKGROUND + centre[0]) * flow(cell, k) - byFlow(cell, k, centre[0], centre[0], centre[0]).amount;
}
