// A cell's value is the mean of its three edge values, so each edge may draw on a third of the area.
fn outflowBound(cell: u32, speeds: vec3f) -> f32 {
  return 3.0 * largest(speeds);
}
