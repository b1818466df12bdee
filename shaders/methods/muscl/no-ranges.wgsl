// For schemes that do not look at vertices.
fn rangeAround(cell: u32, centre: Values) -> Range {
  return Range(centre, centre);
}
