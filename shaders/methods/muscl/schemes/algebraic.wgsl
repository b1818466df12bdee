// Each edge takes the point nearest to its interpolated value in two intervals, (4.22) of Therme (2015).
fn reconstruct(cell: u32, around: Around) -> vec3f {
  let jumps = around.jumps;
  let tentative = vec3f(dot(firstFaceWeights(cell), jumps), dot(secondFaceWeights(cell), jumps), dot(thirdFaceWeights(cell), jumps));
  // A rise may reach the neighbour's value, and may match the fall to the cell across another side.
  let low = min(max(jumps, -max(jumps.yzx, jumps.zxy)), vec3f());
  let high = max(min(jumps, -min(jumps.yzx, jumps.zxy)), vec3f());
  return clamp(tentative, low, high);
}
