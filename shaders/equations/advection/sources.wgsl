// Sources and decay. The advective form adds u ∇·V, which undoes the flow's squeezing and stretching.
fn source(cell: u32, centre: Values) -> Exchange {
  var divergence = 0.0;
  if (ADVECTIVE) {
    divergence = inverseArea(cell) * netOutflow(cell);
  }
  var gain: State;
  var drains = 0.0;
  for (var i = 0u; i < COMPONENTS; i++) {
    let added = supply(i, cell) + outfallSupply(i, outfallNumber(i, cell));
    gain[i] = added + (divergence - decay(i, cell)) * centre[i] - decay(i, cell) * BACKGROUND[i];
    drains = max(drains, drain(i, cell));
  }
  return Exchange(gain, drains + max(-divergence, 0.0));
}

fn omittedSource(cell: u32) -> State {
  if (!ADVECTIVE) {
    return State();
  }
  return times(netOutflow(cell), times(inverseArea(cell), BACKGROUND));
}
