// From the conserved quantities to those that are reconstructed.
fn toValues(cell: u32, u: State, remainder: State) -> Values {
  var v: Values;
  for (var i = 0u; i < COMPONENTS; i++) {
    v[i] = u[i];
  }
  return v;
}
