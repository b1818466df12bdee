// Shrinks the rises until density and pressure are positive on each side and in the cell's remainder.
// The cell's own state is untouched, so nothing is gained or lost.
fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  let kept = flatteningFactor(cell, centre, neighbours);
  var density = scaled(kept, risesOf(0u, centre, sides));
  var x = scaled(kept, risesOf(1u, centre, sides));
  var y = scaled(kept, risesOf(2u, centre, sides));
  var pressure = scaled(kept, risesOf(3u, centre, sides));
  let factors = vec2f(positiveFactor(cell, densityOf(centre), density), positiveFactor(cell, pressureOf(centre), pressure));
  density = scaled(factors.x, density);
  pressure = scaled(factors.y, pressure);

  // Moving with the cell, all kinetic energy of the parts comes out of the remainder's heat.
  let densities = shifted(densityOf(centre), density);
  let recoil = momentumOfShares(cell, densities, x, y);
  let ofRemainder = dot(recoil, recoil * (1.0 / remainderOf(cell, densityOf(centre), density)));
  var squares: Sides;
  for (var k = 0u; k < SIDES; k++) {
    squares[k] = x[k] * x[k] + y[k] * y[k];
  }
  let kinetic = 0.5 * (SIDE_SHARE * dotSides(weighted(cell, densities), squares) + ofRemainder);
  let spare = DEEPEST_DIP / (gamma() - 1.0) * remainderOf(cell, pressureOf(centre), pressure);
  if ((min(factors.x, factors.y) < 1.0) | (kinetic > spare)) {
    countAdjustment();
    let factor = sqrt(spare / max(kinetic, spare));
    x = scaled(factor, x);
    y = scaled(factor, y);
  }

  var adjusted: SideValues;
  for (var k = 0u; k < SIDES; k++) {
    adjusted[k] = Values(centre[0] + density[k], centre[1] + x[k], centre[2] + y[k], centre[3] + pressure[k]);
  }
  return adjusted;
}
