fn isLevee(cell: u32, k: u32) -> bool {
  return false;
}

fn overLevee(cell: u32, k: u32, plain: Passage, inner: Values, outer: Values, speeds: vec2f) -> Passage {
  return plain;
}
