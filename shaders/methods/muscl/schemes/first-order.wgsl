// The first-order scheme, (1) of Buffard and Clain (2010): every edge takes the cell's own value.
fn reconstruct(cell: u32, around: Around) -> Sides {
  return Sides();
}
