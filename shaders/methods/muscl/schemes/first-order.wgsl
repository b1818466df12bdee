// (1): every edge takes the cell's own value.
fn reconstruct(cell: u32, around: Around) -> Sides {
  return Sides();
}
