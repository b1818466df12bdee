// Barth and Jespersen (1989): the least-squares slope, scaled to the range of the cell and its neighbours.
fn reconstruct(cell: u32, around: Around) -> Sides {
  let rises = fittedRises(cell, around.jumps);
  return scaled(factorWithinRange(rises, min(smallest(around.jumps), 0.0), max(largest(around.jumps), 0.0)), rises);
}
