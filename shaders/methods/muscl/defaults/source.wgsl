// What a cell gains, per area and time.
fn source(cell: u32, centre: Values) -> Exchange {
  return Exchange();
}
