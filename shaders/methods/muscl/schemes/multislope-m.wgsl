// The multislope method at the midpoints, §4.3 of Buffard and Clain (2010).
// The downstream rises (55) reach the midpoints, whose mean is the centroid; so on each side the
// other two, negated, give the upstream rise.
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let jumps = around.jumps;
  let downstream = vec3f(dot(firstRow(cell), jumps), dot(secondRow(cell), jumps), dot(thirdRow(cell), jumps));
  let upstream = -(downstream.yzx + downstream.zxy);
  let rises = limit(downstream, upstream);
  if (COMPRESSIVE) {
    return whereSignsAgree(downstream, upstream, rises);
  }
  return rises;
}
