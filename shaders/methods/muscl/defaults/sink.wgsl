// What a cell loses, per area and time, if it can lose no more in the time dt than `left`, which the stage would leave.
fn sink(cell: u32, dt: f32, left: State) -> State {
  return State();
}
