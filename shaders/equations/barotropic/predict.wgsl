// Half a step forward, as far as the density stays between 0 and maxDensity. Where it would not, the cell falls back
// towards first order.
fn predictFaces(cell: u32, seen: Neighbourhood, sides: SideValues) -> Prediction {
  let centre = seen.centre;
  let squared = soundSpeedOf(centre) * soundSpeedOf(centre);
  // A vacuum has no rises, and must not be divided by.
  var thick = centre;
  thick[0] += max(THINNEST - densityOf(centre), 0.0);
  let motion = motionOf(cell, thick, sides, scaled(squared, risesOf(0u, centre, sides)));
  let change = Values(motion.x, motion.y, motion.z);

  let shares = sharesOf(cell, centre);
  let density = shifted(change[0], risesOf(0u, centre, sides));
  let ofDensity = min(keepingPositive(shares, densityOf(centre), density), keepingPositive(shares, roomOf(centre), scaled(-perMaxDensity(), density)));
  // Below the speed of sound, thin gas cannot run away.
  let stirring = stirringOf(shares, shifted(change[1], risesOf(1u, centre, sides)), shifted(change[2], risesOf(2u, centre, sides)));
  let ofVelocity = sqrt(factorUpTo(squared, stirring));
  if (min(ofDensity, ofVelocity) < 1.0) {
    countAdjustment();
  }
  var prediction = shrunkPrediction(centre, sides, change, Values(ofDensity, ofVelocity, ofVelocity));
  let rises = risesOf(0u, centre, prediction.sides);
  let thinning = bearable(prediction.change[0], densityOf(centre), rises);
  let crowding = bearable(thinning * perMaxDensity(), roomOf(centre), scaled(-perMaxDensity(), rises));
  prediction.change[0] = select(thinning, crowding / max(perMaxDensity(), TINY), perMaxDensity() > 0.0);
  return prediction;
}
