// `finishStage` for a step of one stage. With the values at its start, a stiff term can be second order.
fn finishStep(cell: u32, start: Values, u: Held) -> Held {
  return finishStage(cell, stage.dt, u);
}
