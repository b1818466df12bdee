// An equation's last word on a stage's result, for terms too stiff to be explicit. The budget does not see it.
fn finishStage(cell: u32, dt: f32, u: Held) -> Held {
  return u;
}
