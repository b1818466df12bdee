// Where all cells take the same step, each knows just what its sides pass.
fn doubtfulShares(cell: u32) -> Sides {
  return Sides();
}
