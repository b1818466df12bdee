// An equation's chance to alter the reconstructed values, for instance to keep them positive.
fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  return sides;
}
