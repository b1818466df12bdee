// `edgeFlux` may leave out a part that sums to zero round the cell, so that a uniform state stays exactly
// uniform. The ledger needs that part back.
fn omittedFlux(cell: u32, k: u32, centre: Values) -> State {
  return State();
}
