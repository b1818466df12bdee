// Half a step forward, as far as density and pressure stay positive. Where they would not, the cell falls back
// towards first order.
fn predictFaces(cell: u32, seen: Neighbourhood, sides: SideValues) -> Prediction {
  let centre = seen.centre;
  let pressure = risesOf(3u, centre, sides);
  let motion = motionOf(cell, centre, sides, pressure);
  let carried = 0.5 * stage.dt * inverseArea(cell) * dotSides(flowsOf(cell, velocityOf(centre)), pressure);
  let change = Values(motion.x, motion.y, motion.z, -carried - gamma() * pressureOf(centre) * motion.w);

  let shares = sharesOf(cell, centre);
  let ofDensity = keepingPositive(shares, densityOf(centre), shifted(change[0], risesOf(0u, centre, sides)));
  let ofPressure = keepingPositive(shares, pressureOf(centre), shifted(change[3], pressure));
  // The kinetic energy of the parts comes out of the remainder's heat.
  let stirring = stirringOf(shares, shifted(change[1], risesOf(1u, centre, sides)), shifted(change[2], risesOf(2u, centre, sides)));
  let heat = (2.0 * DEEPEST_DIP / (gamma() - 1.0)) * shares.staying * pressureOf(centre);
  let ofVelocity = sqrt(factorUpTo(heat, densityOf(centre) * stirring));
  if (min(min(ofDensity, ofPressure), ofVelocity) < 1.0) {
    countAdjustment();
  }
  var prediction = shrunkPrediction(centre, sides, change, Values(ofDensity, ofVelocity, ofVelocity, ofPressure));
  prediction.change[0] = bearable(prediction.change[0], densityOf(centre), risesOf(0u, centre, prediction.sides));
  prediction.change[3] = bearable(prediction.change[3], pressureOf(centre), risesOf(3u, centre, prediction.sides));
  return prediction;
}
