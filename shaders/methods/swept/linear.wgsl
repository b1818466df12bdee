// The mean of a plane over a swept region is its value at one point: the side's midpoint, traced back by half the step.
fn sweepOf(cell: u32, field: u32, seen: Neighbourhood, transport: Transport) -> Sweep {
  let near = fieldAround(field, seen);
  let rises = fittedRises(cell, near.jumps);
  let drift = driftOf(cell, transport, rises);
  return Sweep(shifted(drift, rises), drift, near.low, near.high);
}
