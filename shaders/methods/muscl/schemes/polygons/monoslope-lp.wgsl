// How far the data are pushed away. More comes nearer to the linear programme where it all but ties, and rounds worse.
const PUSH = 16.0;

// (6) of Gersbacher and Nolte: the admissible slope of least absolute misfit. The best fit to data that lie far
// beyond the jumps solves it, and of several solutions takes that of least squares.
fn constrainedSlope(cell: u32, jumps: Sides) -> vec2f {
  var pushed: Sides;
  for (var k = 0u; k < SIDES; k++) {
    pushed[k] = jumps[k] + PUSH * sign(jumps[k]);
  }
  return nearestSlope(fittedSlope(cell, pushed), atCentroids(cell, jumps));
}
