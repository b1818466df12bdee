// For schemes that bound the sum of a cell's outflows.
fn outflowBound(cell: u32, speeds: Sides) -> f32 {
  return stepFactor(cell) * total(speeds);
}
