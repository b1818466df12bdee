// The least-squares plane on a polygon. Offsets are given in each cell's own coordinates, in which the normal matrix
// is the identity. A slope then has no unit of length, and its misfit is its squared distance from the fitted one.

fn fittedSlope(cell: u32, jumps: Sides) -> vec2f {
  return vec2f(dotSides(neighbourX(cell), jumps), dotSides(neighbourY(cell), jumps));
}

fn risesAt(x: Sides, y: Sides, slope: vec2f) -> Sides {
  var rises: Sides;
  for (var k = 0u; k < SIDES; k++) {
    rises[k] = x[k] * slope.x + y[k] * slope.y;
  }
  return rises;
}

fn fittedRises(cell: u32, jumps: Sides) -> Sides {
  return risesAt(midpointX(cell), midpointY(cell), fittedSlope(cell, jumps));
}
