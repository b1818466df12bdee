// The step must resolve growth as well as decay.
fn source(cell: u32, centre: Values) -> Exchange {
  return Exchange(State(gain(cell, centre[0])), abs(gainSlope(cell, centre[0])));
}
