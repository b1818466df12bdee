// The least-squares slope, scaled to the range of all cells that share a vertex with this one
// (Park, Yoon and Kim 2010).
fn reconstruct(cell: u32, around: Around) -> Sides {
  let rises = fittedRises(cell, around.jumps);
  return scaled(factorWithinRange(rises, around.low, around.high), rises);
}
