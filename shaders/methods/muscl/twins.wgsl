// Where in `faces` the values across side k lie. Across boundary edge e, that is BOUNDARY_FACES + e.
fn twinOf(cell: u32, k: u32) -> u32 {
  return twins[k * STRIDE + cell];
}

fn gatheredFace(cell: u32, k: u32) -> u32 {
  return twinOf(cell, k);
}
