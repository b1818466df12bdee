// An equation's chance to alter the reconstructed values, for instance to keep them positive.
fn adjustFaces(cell: u32, centre: Values, neighbours: array<Values, 3>, sides: array<Values, 3>) -> array<Values, 3> {
  return sides;
}
