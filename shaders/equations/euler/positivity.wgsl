// Shrinks the rises until density and pressure are positive on each side and in the cell's remainder.
// The cell's own state is untouched, so nothing is gained or lost.
fn adjustFaces(cell: u32, centre: Values, neighbours: array<Values, 3>, sides: array<Values, 3>) -> array<Values, 3> {
  let kept = flatteningFactor(cell, centre, neighbours);
  var density = kept * risesOf(0u, centre, sides);
  var x = kept * risesOf(1u, centre, sides);
  var y = kept * risesOf(2u, centre, sides);
  var pressure = kept * risesOf(3u, centre, sides);
  let factors = vec2f(positiveFactor(densityOf(centre), density), positiveFactor(pressureOf(centre), pressure));
  density *= factors.x;
  pressure *= factors.y;

  // Moving with the cell, all kinetic energy of the four parts comes out of the remainder's heat.
  let densities = densityOf(centre) + density;
  let recoil = momentumOfShares(densities, x, y);
  let ofRemainder = dot(recoil, recoil * (1.0 / remainderOf(densityOf(centre), density)));
  let kinetic = 0.5 * (SIDE_SHARE * dot(densities, x * x + y * y) + ofRemainder);
  let spare = DEEPEST_DIP / (gamma() - 1.0) * remainderOf(pressureOf(centre), pressure);
  if ((min(factors.x, factors.y) < 1.0) | (kinetic > spare)) {
    countAdjustment();
    let factor = sqrt(spare / max(kinetic, spare));
    x *= factor;
    y *= factor;
  }

  var adjusted: array<Values, 3>;
  for (var k = 0u; k < 3u; k++) {
    adjusted[k] = Values(centre[0] + density[k], centre[1] + x[k], centre[2] + y[k], centre[3] + pressure[k]);
  }
  return adjusted;
}
