// A triangle's flows sum to zero, so the third need not be read.
fn flow(cell: u32, k: u32) -> f32 {
  let first = firstFlows(0u, cell);
  let second = firstFlows(1u, cell);
  return select(select(-first - second, second, k == 1u), first, k == 0u);
}
