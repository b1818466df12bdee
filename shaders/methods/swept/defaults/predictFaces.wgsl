// Takes a cell's sides half a step forward. This serves an equation whose values are its state: it differences the
// cell's own fluxes, as van Leer (1984) does.
fn predictFaces(cell: u32, seen: Neighbourhood, sides: SideValues) -> Prediction {
  var tendency = source(cell, seen.centre).amount;
  for (var k = 0u; k < SIDES; k++) {
    tendency = sumOf(tendency, times(-inverseArea(cell), edgeFlux(cell, k, seen.centre, sides[k], sides[k]).amount));
  }
  var prediction: Prediction;
  for (var i = 0u; i < COMPONENTS; i++) {
    prediction.change[i] = 0.5 * stage.dt * tendency[i];
  }
  for (var k = 0u; k < SIDES; k++) {
    prediction.sides[k] = movedBy(sides[k], 1.0, prediction.change);
  }
  return prediction;
}
