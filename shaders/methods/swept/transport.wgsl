// Swept-region transport. A side's value is the mean of the cell's
// polynomial over what the flow takes through that side in the step. It is limited so that both what leaves and what
// stays lie within the range nearby, which makes the update a convex combination (Thuburn 1996).

// One field's means, as differences from the cell's own value.
struct Sweep {
  rises: Sides,
  drift: f32,  // of the cell's value, in half the step
  low: f32,    // what they may reach
  high: f32,
}

// By Green's theorem, the sum is the cell's mean of v · ∇u, times its area.
fn driftOf(cell: u32, transport: Transport, rises: Sides) -> f32 {
  return -0.5 * stage.dt * inverseArea(cell) * dotSides(transport.flows, rises);
}

// What sources and the flow's expansion add to a value in half the step.
fn growthOf(cell: u32, expansion: f32, v: Values) -> Values {
  let gain = source(cell, v).amount;
  var growth: Values;
  for (var i = 0u; i < COMPONENTS; i++) {
    growth[i] = 0.5 * stage.dt * (select(0.0, gain[i], HAS_SOURCE) - expansion * v[i]);
  }
  return growth;
}

fn predict(cell: u32, seen: Neighbourhood) -> Prediction {
  let centre = seen.centre;
  let transport = transportOf(cell, seen);
  let stretch = stage.dt * transport.expansion;
  let squeeze = select(1.0, 1.0 + max(-0.5 * stretch, 0.0), GROWS);
  let leaving = scaled(stage.dt * inverseArea(cell) * squeeze, transport.outflows);
  let doubtful = doubtfulShares(cell);
  let taken = total(leaving) + select(0.0, total(doubtful), MAY_TURN);
  let staying = max(1.0 - taken - select(0.0, stage.dt * source(cell, centre).speed, HAS_SOURCE), 0.0);
  var sides = onAllSides(centre);
  var change: Values;
  var range = seen.range;
  for (var i = 0u; i < COMPONENTS; i++) {
    let sweep = sweepOf(cell, i, seen, transport);
    let rises = clamped(sweep.rises, sweep.low, sweep.high);
    // The expansion acts on the value at the middle of the step, and may draw on the cell as a side does.
    let spare = select(0.0, abs(stretch * sweep.drift), GROWS) + select(0.0, total(doubtful) * largestSize(rises), MAY_TURN);
    let drawn = dotSides(leaving, rises);
    let factor = min(factorUpTo(staying * sweep.high, spare - drawn), factorUpTo(-staying * sweep.low, spare + drawn));
    for (var k = 0u; k < SIDES; k++) {
      sides[k][i] = centre[i] + factor * rises[k];
    }
    change[i] = factor * sweep.drift;
    range.low[i] = centre[i] + sweep.low;
    range.high[i] = centre[i] + sweep.high;
  }
  sides = adjustFaces(cell, centre, seen.neighbours, sides);

  var middle = centre;
  if (GROWS) {
    for (var k = 0u; k < SIDES; k++) {
      sides[k] = movedBy(sides[k], 1.0, growthOf(cell, transport.expansion, sides[k]));
    }
    let growth = growthOf(cell, transport.expansion, centre);
    middle = movedBy(centre, 1.0, growth);
    change = movedBy(change, 1.0, growth);
    let lowest = movedBy(range.low, 2.0, growthOf(cell, transport.expansion, range.low));
    let highest = movedBy(range.high, 2.0, growthOf(cell, transport.expansion, range.high));
    range = widen(range, Range(lowest, highest));
  }
  for (var i = 0u; i < COMPONENTS; i++) {
    let rises = risesOf(i, middle, sides);
    let above = range.high[i] - middle[i] - max(largest(rises), 0.0);
    let below = middle[i] - range.low[i] + min(smallest(rises), 0.0);
    let room = max(min(above, below), 0.0);
    change[i] = clamp(change[i], -room, room);
  }
  return Prediction(sides, change);
}
