// The part of a source that only makes up for `omittedFlux`. The ledger needs it, and the cell does not.
fn omittedSource(cell: u32) -> State {
  return State();
}
