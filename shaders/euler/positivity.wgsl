// Shrinks the rises until density and pressure are positive on each side and in the cell's remainder.
// The cell's own state is untouched, so nothing is gained or lost.
fn adjustFaces(cell: u32, centre: Values, neighbours: array<Values, 3>, sides: array<Values, 3>) -> array<Values, 3> {
  let densityFactor = positiveFactor(centre[0], risesOf(0u, centre, sides));
  let pressureFactor = positiveFactor(centre[3], risesOf(3u, centre, sides));
  let densityRises = densityFactor * risesOf(0u, centre, sides);
  let pressureRises = pressureFactor * risesOf(3u, centre, sides);

  // Moving with the cell, all kinetic energy of the four parts comes out of the remainder's heat.
  let densities = centre[0] + densityRises;
  let x = risesOf(1u, centre, sides);
  let y = risesOf(2u, centre, sides);
  let recoil = momentumOfShares(densities, x, y);
  let ofRemainder = dot(recoil, recoil * (1.0 / remainderOf(centre[0], densityRises)));
  let kinetic = 0.5 * (SIDE_SHARE * dot(densities, x * x + y * y) + ofRemainder);
  let spare = DEEPEST_DIP / (gamma() - 1.0) * remainderOf(centre[3], pressureRises);

  var adjusted = sides;
  if ((min(densityFactor, pressureFactor) < 1.0) | (kinetic > spare)) {
    countAdjustment();
    let factor = sqrt(spare / max(kinetic, spare));
    for (var k = 0u; k < 3u; k++) {
      adjusted[k] = Values(densities[k], centre[1] + factor * x[k], centre[2] + factor * y[k], centre[3] + pressureRises[k]);
    }
  }
  return adjusted;
}
