// For schemes that bound the sum of a cell's outflows.
fn outflowBound(cell: u32, speeds: vec3f) -> f32 {
  return stepFactor(cell) * (speeds.x + speeds.y + speeds.z);
}
