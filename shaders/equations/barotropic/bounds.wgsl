// Shrinks the rises until the density lies between 0 and maxDensity on each side and in the cell's remainder.
fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  let kept = flatteningFactor(cell, centre, neighbours);
  var density = scaled(kept, risesOf(0u, centre, sides));
  var x = scaled(kept, risesOf(1u, centre, sides));
  var y = scaled(kept, risesOf(2u, centre, sides));
  let factor = min(positiveFactor(cell, densityOf(centre), density), positiveFactor(cell, roomOf(centre), scaled(-perMaxDensity(), density)));
  density = scaled(factor, density);

  // The remainder recoils from the sides' momentum. Below the speed of sound, thin gas cannot run away.
  let densities = shifted(densityOf(centre), density);
  let recoil = length(momentumOfShares(cell, densities, x, y));
  let allowed = remainderOf(cell, densityOf(centre), density) * soundSpeedOf(centre);
  if ((factor < 1.0) | (recoil > allowed)) {
    countAdjustment();
    let slowing = select(1.0, allowed / recoil, recoil > allowed);
    x = scaled(slowing, x);
    y = scaled(slowing, y);
  }

  var adjusted: SideValues;
  for (var k = 0u; k < SIDES; k++) {
    adjusted[k] = Values(centre[0] + density[k], centre[1] + x[k], centre[2] + y[k]);
  }
  return adjusted;
}
