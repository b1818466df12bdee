// A rise may pass its bound by this share of the largest jump. With much less, rounding in a direction in which nothing
// changes would flatten the cell; more lets the plane overshoot.
const SLACK = 1e-3;

// §2 of Gersbacher and Nolte: the least-squares slope, scaled until it is admissible.
fn constrainedSlope(cell: u32, jumps: Sides) -> vec2f {
  let slope = fittedSlope(cell, jumps);
  let within = admissible(cell, jumps);
  let rises = risesAt(within.x, within.y, slope);
  var factor = 1.0;
  for (var k = 0u; k < SIDES; k++) {
    let room = max(within.reach[k] * sign(rises[k]), 0.0) + SLACK;
    factor = min(factor, room / max(abs(rises[k]), room));
  }
  return factor * slope;
}
