// The method of lines: each stage of a Runge–Kutta method works with the values that the last one left.

fn reconstructCell(cell: u32) {
  storeFaces(cell, reconstructedSides(cell, neighbourhoodOf(cell)));
}

// The copy of the staged fields that a stage corrects.
fn baseCopy() -> u32 {
  return stage.start;
}

// That correction, in the form of Shu and Osher (1988). `sofar` is what the earlier stages have changed.
fn correction(sofar: f32, tendency: f32) -> f32 {
  return stage.weight * (sofar + stage.dt * tendency);
}

// A cell's values at the time for which its fluxes and sources stand.
fn centredInTime(cell: u32, latest: Values) -> Values {
  return latest;
}

fn finished(cell: u32, latest: Values, u: Held) -> Held {
  return finishStage(cell, stage.weight * stage.dt, u);
}
