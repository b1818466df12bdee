// (7) of Gersbacher and Nolte: the admissible slope of least squared misfit.
fn constrainedSlope(cell: u32, jumps: Sides) -> vec2f {
  return nearestSlope(fittedSlope(cell, jumps), admissible(cell, jumps));
}
