// (1): every edge takes the cell's own value.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  return vec3f();
}
