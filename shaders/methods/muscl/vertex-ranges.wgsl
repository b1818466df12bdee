// The range of the cells round each vertex. Vertices are sorted by falling number of cells, so the
// n-th cells of all vertices that have so many form one gapless column, from fans[n] to fans[n + 1].
// Columns are padded to multiples of 64, so neighbouring invocations leave the loop together.
fn findRange(vertex: u32) {
  let first = valuesOf(fans[FIRST_FAN + vertex]);
  var range = Range(first, first);
  for (var column = 1u; vertex / 64u < (fans[column + 1u] - fans[column]) / 64u; column++) {
    let other = valuesOf(fans[fans[column] + vertex]);
    range = widen(range, Range(other, other));
  }
  // Storing the struct whole would crash AMD's driver in Mesa 22.
  ranges[2u * vertex] = range.low;
  ranges[2u * vertex + 1u] = range.high;
}

fn rangeAt(vertex: u32) -> Range {
  return Range(ranges[2u * vertex], ranges[2u * vertex + 1u]);
}

fn rangeAround(cell: u32, centre: Values) -> Range {
  var range = rangeAt(cornerVertices[cell]);
  for (var k = 1u; k < SIDES; k++) {
    range = widen(range, rangeAt(cornerVertices[k * STRIDE + cell]));
  }
  return range;
}
