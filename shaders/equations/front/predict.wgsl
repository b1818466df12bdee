// Half a step forward: level lines move with the flow, and along the cell's own gradient. Any side may turn out to be
// an outflow, so all is kept within the nearer end of the range. The update is then a convex combination.
fn predictFaces(cell: u32, seen: Neighbourhood, sides: SideValues) -> Prediction {
  let near = fieldAround(0u, seen);
  let room = min(near.high, -near.low);
  let rises = risesOf(0u, seen.centre, sides);
  var drift = 0.0;
  var drawn = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    let frame = frameOf(cell, k);
    let swept = frontSpeed(cell, k) * frame.length;
    drift -= 0.5 * stage.dt * inverseArea(cell) * (flow(cell, k) + swept * dot(frame.normal, direction(sides[0], sides[0]))) * rises[k];
    drawn += stage.dt * inverseArea(cell) * (abs(flow(cell, k)) + abs(swept));
  }
  var prediction = Prediction(sides, Values());
  let moved = clamped(shifted(drift, rises), -room, room);
  for (var k = 0u; k < SIDES; k++) {
    prediction.sides[k][0] = seen.centre[0] + moved[k];
  }
  let most = min(room - largestSize(moved), room * factorUpTo(max(1.0 - drawn, 0.0), drawn));
  prediction.change[0] = clamp(drift, -most, most);
  return prediction;
}
