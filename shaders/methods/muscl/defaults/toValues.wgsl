// For a scalar equation, which reconstructs its conserved quantity.
fn toValues(cell: u32, u: State, remainder: State) -> Values {
  return Values(u);
}
