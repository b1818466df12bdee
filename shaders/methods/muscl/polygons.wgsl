// A mesh of polygons. A cell with fewer than SIDES sides is padded with sides that have no length and no weight.
// Across those lies the cell itself, so their jumps and rises are zero. `sideWeight` is a table.
alias Sides = array<f32, SIDES>;

fn dotSides(a: Sides, b: Sides) -> f32 {
  var sum = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    sum += a[k] * b[k];
  }
  return sum;
}

fn isSide(cell: u32, k: u32) -> bool {
  return k < 3u || sideWeight(cell, k) > 0.0;
}
