// What a cell loses, per area and time, if it can lose no more than `left`, the outcome of a forward Euler step.
fn sink(cell: u32, dt: f32, left: State) -> State {
  return State();
}
