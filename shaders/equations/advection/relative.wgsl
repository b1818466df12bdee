// In f32 a cell's flows do not sum to exactly zero, so a constant would drift. Where constants are
// solutions, fluxes therefore leave out the cell's own value times the part of the flow that sums to zero.

fn netOutflow(cell: u32) -> f32 {
  var flows: Sides;
  for (var k = 0u; k < SIDES; k++) {
    flows[k] = flow(cell, k);
  }
  return total(flows);
}

fn byFlow(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  var amount: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    if (KEEPS_CONSTANTS) {
      amount[i] = carried(cell, k, pinned(inner[i] - centre[i]), pinned(outer[i] - centre[i]));
    } else {
      amount[i] = carried(cell, k, inner[i], outer[i]);
    }
    if (ADVECTIVE) {
      amount[i] += centre[i] * netOutflow(cell) / 3.0 * sideWeight(cell, k);
    }
  }
  return Exchange(amount, outflowSpeed(cell, k));
}

fn omittedFlux(cell: u32, k: u32, centre: Values) -> State {
  var omitted: State;
  if (KEEPS_CONSTANTS) {
    let kept = byFlow(cell, k, centre, centre, centre).amount;
    for (var i = 0u; i < COMPONENTS; i++) {
      omitted[i] = (BACKGROUND[i] + centre[i]) * flow(cell, k) - kept[i];
    }
  }
  return omitted;
}
