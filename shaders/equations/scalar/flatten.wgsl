// Steep slopes beside a jump across an inflection point hold up a shock that ought to open into a fan.
// So a cell loses its slope once u is within a few of its own jumps of a turn, and those jumps are large.
// Where u is smooth the loss is O(h²).
fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  let own = centre[0];
  let jump = largestSize(risesOf(0u, centre, neighbours));
  let overlap = clamp((NEAR_TURN * jump - distanceToTurn(own)) / LARGE_OVERLAP, 0.0, 1.0);
  var flattened = sides;
  for (var k = 0u; k < SIDES; k++) {
    flattened[k][0] += overlap * overlap * (own - sides[k][0]);
  }
  return flattened;
}
