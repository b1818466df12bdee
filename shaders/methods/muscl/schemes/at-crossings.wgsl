// Collocation at the points Q. A plane through the cell's value is given by its rises at the three
// neighbours' centroids, so no slope is ever held in units of length.

fn collocate(cell: u32, plane: vec3f) -> vec3f {
  return crossingRatios(cell) * plane;
}

// The rises of the least-squares plane, (5) of Buffard and Clain (2010).
fn fittedRises(cell: u32, jumps: vec3f) -> vec3f {
  let normal = planeNormal(cell);
  return collocate(cell, jumps - normal * dot(normal, jumps));
}
