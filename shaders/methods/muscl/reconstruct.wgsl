// First pass of a stage: from the cells' values to the values on their three sides.

fn widen(range: Range, by: Range) -> Range {
  var wider = range;
  for (var field = 0u; field < RECONSTRUCTED; field++) {
    wider.low[field] = min(range.low[field], by.low[field]);
    wider.high[field] = max(range.high[field], by.high[field]);
  }
  return wider;
}

fn reconstructCell(cell: u32) {
  let stored = valuesOf(cell);
  let across = vec3u(links[cell], links[STRIDE + cell], links[2u * STRIDE + cell]);
  let atBoundary = NEAR_BOUNDARY && max(max(across.x, across.y), across.z) >= STRIDE;
  let adjacent = array(valuesOf(across.x), valuesOf(across.y), valuesOf(across.z));
  let seen = restateStencil(cell, Neighbourhood(stored, adjacent, rangeAround(cell, stored)));
  let centre = seen.centre;
  var neighbours = seen.neighbours;
  var range = seen.range;
  if (atBoundary) {
    for (var k = 0u; k < 3u; k++) {
      if (across[k] >= STRIDE) {
        neighbours[k] = ghost(across[k] - STRIDE, centre);
        range = widen(range, Range(neighbours[k], neighbours[k]));
      }
    }
  }

  var sides = array(centre, centre, centre);
  for (var field = 0u; field < RECONSTRUCTED; field++) {
    let own = centre[field];
    let jumps = vec3f(neighbours[0][field], neighbours[1][field], neighbours[2][field]) - own;
    let rises = reconstruct(cell, Around(jumps, range.low[field] - own, range.high[field] - own));
    for (var k = 0u; k < 3u; k++) {
      sides[k][field] = own + rises[k];
    }
  }
  sides = adjustFaces(cell, centre, neighbours, sides);

  for (var k = 0u; k < 3u; k++) {
    faces[k * STRIDE + cell] = sides[k];
  }
  if (atBoundary) {
    for (var k = 0u; k < 3u; k++) {
      if (across[k] >= STRIDE) {
        faces[2u * STRIDE + across[k]] = ghost(across[k] - STRIDE, sides[k]);
      }
    }
  }
}
