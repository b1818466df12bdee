// The reconstructions of Gersbacher and Nolte on a polygon. Each defines `constrainedSlope`, for jumps of at most 1.

// The slopes whose rise at each point (x, y) lies between zero and its `reach`.
struct Admissible {
  x: Sides,
  y: Sides,
  reach: Sides,
}

// Their set (5): no neighbour's value is passed at its centroid.
fn atCentroids(cell: u32, jumps: Sides) -> Admissible {
  return Admissible(neighbourX(cell), neighbourY(cell), jumps);
}

// Their §4.3 bounds the edge values of a system.
fn admissible(cell: u32, jumps: Sides) -> Admissible {
  if (!BOUNDS_EDGES) {
    return atCentroids(cell, jumps);
  }
  var reach = midpointShares(cell);
  for (var k = 0u; k < SIDES; k++) {
    reach[k] *= jumps[k];
  }
  return Admissible(midpointX(cell), midpointY(cell), reach);
}

fn reconstruct(cell: u32, around: Around) -> Sides {
  let size = max(largestSize(around.jumps), TINY);
  let slope = size * constrainedSlope(cell, scaled(1.0 / size, around.jumps));
  var rises = risesAt(midpointX(cell), midpointY(cell), slope);
  if (BOUNDS_EDGES) {
    let reach = admissible(cell, around.jumps).reach;
    for (var k = 0u; k < SIDES; k++) {
      rises[k] = clamp(rises[k], min(reach[k], 0.0), max(reach[k], 0.0));
    }
  }
  return rises;
}
