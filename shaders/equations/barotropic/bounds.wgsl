// Shrinks the rises until the density lies between 0 and maxDensity on each side and in the cell's remainder.
fn adjustFaces(cell: u32, centre: Values, neighbours: array<Values, 3>, sides: array<Values, 3>) -> array<Values, 3> {
  let kept = flatteningFactor(cell, centre, neighbours);
  var density = kept * risesOf(0u, centre, sides);
  var x = kept * risesOf(1u, centre, sides);
  var y = kept * risesOf(2u, centre, sides);
  let factor = min(positiveFactor(densityOf(centre), density), positiveFactor(roomOf(centre), -perMaxDensity() * density));
  density *= factor;

  // The remainder recoils from the sides' momentum. Below the speed of sound, thin gas cannot run away.
  let densities = densityOf(centre) + density;
  let recoil = length(momentumOfShares(densities, x, y));
  let allowed = remainderOf(densityOf(centre), density) * soundSpeedOf(centre);
  if ((factor < 1.0) | (recoil > allowed)) {
    countAdjustment();
    let slowing = select(1.0, allowed / recoil, recoil > allowed);
    x *= slowing;
    y *= slowing;
  }

  var adjusted: array<Values, 3>;
  for (var k = 0u; k < 3u; k++) {
    adjusted[k] = Values(centre[0] + density[k], centre[1] + x[k], centre[2] + y[k]);
  }
  return adjusted;
}
