// Sources and decay. The advective form adds u ∇·V, which undoes the flow's squeezing and stretching.
fn source(cell: u32, centre: Values) -> Exchange {
  var divergence = 0.0;
  if (ADVECTIVE) {
    divergence = inverseArea(cell) * netOutflow(cell);
  }
  let gain = supply(cell) + outfallSupply(outfallNumber(cell)) + (divergence - decay(cell)) * centre[0] - decay(cell) * BACKGROUND;
  return Exchange(gain, drain(cell) + max(-divergence, 0.0));
}

fn omittedSource(cell: u32) -> State {
  if (!ADVECTIVE) {
    return 0.0;
  }
  return BACKGROUND * inverseArea(cell) * netOutflow(cell);
}
