// One stage a step. Each cell predicts its values at the middle of the step, and one update with their fluxes follows.
// These functions take the place of those in shaders/methods/muscl/runge-kutta.wgsl.

struct Prediction {
  sides: SideValues,  // at the middle of the step
  change: Values,     // of the cell's own values until then. The sides stay within bounds if it is added or taken away.
}

// How a quantity that keeps bounds moves through a cell's sides. Speeds are times the side's length.
struct Transport {
  flows: Sides,     // outwards, at the cell's own value
  outflows: Sides,  // the most that any value nearby could have
  expansion: f32,   // the rate at which the flow thins a uniform value
}

fn reconstructCell(cell: u32) {
  let prediction = predict(cell, neighbourhoodOf(cell));
  storeFaces(cell, prediction.sides);
  if (STORES_CHANGES) {
    changes[cell] = prediction.change;
  }
}

fn baseCopy() -> u32 {
  return stage.latest;
}

fn correction(sofar: f32, tendency: f32) -> f32 {
  return stage.dt * tendency;
}

fn movedBy(v: Values, factor: f32, change: Values) -> Values {
  var moved = v;
  for (var field = 0u; field < VALUE_COUNT; field++) {
    moved[field] += factor * change[field];
  }
  return moved;
}

fn centredInTime(cell: u32, latest: Values) -> Values {
  if (STORES_CHANGES) {
    return movedBy(latest, 1.0, changes[cell]);
  }
  return latest;
}

fn finished(cell: u32, latest: Values, u: Held) -> Held {
  return finishStep(cell, latest, u);
}

// The first-order limit, which holds for the sum over the sides.
fn outflowBound(cell: u32, speeds: Sides) -> f32 {
  return OUTFLOW_SHARE * total(speeds);
}

// The factor in [0, 1] that brings `wanted` down to `allowed`, which is not negative.
fn factorUpTo(allowed: f32, wanted: f32) -> f32 {
  return select(1.0, allowed / max(wanted, TINY), wanted > allowed);
}

fn clamped(v: Sides, low: f32, high: f32) -> Sides {
  var inside: Sides;
  for (var k = 0u; k < SIDES; k++) {
    inside[k] = clamp(v[k], low, high);
  }
  return inside;
}
