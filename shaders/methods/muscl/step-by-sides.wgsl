// A cell's value is a weighted mean of its edge values, so each edge may draw on its own share of the area
// (Perthame and Shu 1996). On a triangle that is a third.
fn outflowBound(cell: u32, speeds: Sides) -> f32 {
  var most = speeds[0] / sideWeight(cell, 0u);
  for (var k = 1u; k < SIDES; k++) {
    most = max(most, speeds[k] / max(sideWeight(cell, k), TINY));
  }
  return 3.0 * most;
}
