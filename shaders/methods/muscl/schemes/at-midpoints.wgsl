// Collocation at the midpoints M. The centroid is their mean, so the three rises sum to zero.

fn fittedRises(cell: u32, jumps: vec3f) -> vec3f {
  let first = dot(firstMidpointRow(cell), jumps);
  let second = dot(secondMidpointRow(cell), jumps);
  return vec3f(first, second, -first - second);
}

// A plane, given by its rises at the neighbours' centroids, is its own best fit.
fn collocate(cell: u32, plane: vec3f) -> vec3f {
  return fittedRises(cell, plane);
}
