// The local Lax–Friedrichs flux, with a dissipation set by the full speed at the edge, whichever way the flow points.

fn dissipation(cell: u32, k: u32) -> f32 {
  return max(abs(flow(cell, k)), sweep(cell, k));
}

fn carried(cell: u32, k: u32, inner: f32, outer: f32) -> f32 {
  return 0.5 * (flow(cell, k) * (inner + outer) - dissipation(cell, k) * (outer - inner));
}

fn outflowSpeed(cell: u32, k: u32) -> f32 {
  return 0.5 * (flow(cell, k) + dissipation(cell, k));
}
