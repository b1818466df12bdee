// The range of a cell, its neighbours, and the NEARBY further cells of src/methods/swept/stencils.ts.

fn nearbyCell(cell: u32, n: u32) -> u32 {
  return nearbyCells[n * STRIDE + cell];
}

fn rangeAround(cell: u32, centre: Values) -> Range {
  var range = Range(centre, centre);
  for (var k = 0u; k < SIDES; k++) {
    let other = valuesOf(neighbourOf(cell, k));
    if (!NEAR_BOUNDARY || neighbourOf(cell, k) < STRIDE) {
      range = widen(range, Range(other, other));
    }
  }
  for (var n = 0u; n < NEARBY; n++) {
    let other = valuesOf(nearbyCell(cell, n));
    range = widen(range, Range(other, other));
  }
  return range;
}
