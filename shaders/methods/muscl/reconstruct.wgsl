// MUSCL reconstruction (van Leer 1979): from the cells' values to the values on their sides.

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
  var across: array<u32, SIDES>;
  var adjacent: SideValues;
  var farthest = 0u;
  for (var k = 0u; k < SIDES; k++) {
    across[k] = neighbourOf(cell, k);
    adjacent[k] = valuesOf(across[k]);
    farthest = max(farthest, across[k]);
  }
  let atBoundary = NEAR_BOUNDARY && farthest >= STRIDE;
  let restated = restateStencil(cell, Neighbourhood(stored, adjacent, rangeAround(cell, stored)));
  let centre = restated.centre;
  var neighbours = restated.neighbours;
  var range = restated.range;
  if (atBoundary) {
    for (var k = 0u; k < SIDES; k++) {
      if (across[k] >= STRIDE) {
        neighbours[k] = ghost(across[k] - STRIDE, centre);
        range = widen(range, Range(neighbours[k], neighbours[k]));
      }
    }
  }

  var sides: SideValues;
  for (var k = 0u; k < SIDES; k++) {
    sides[k] = centre;
  }
  for (var field = 0u; field < RECONSTRUCTED; field++) {
    let own = centre[field];
    let rises = reconstruct(cell, Around(risesOf(field, centre, neighbours), range.low[field] - own, range.high[field] - own));
    for (var k = 0u; k < SIDES; k++) {
      sides[k][field] = own + rises[k];
    }
  }
  sides = adjustFaces(cell, centre, neighbours, sides);

  for (var k = 0u; k < SIDES; k++) {
    faces[k * STRIDE + cell] = sides[k];
  }
  if (atBoundary) {
    for (var k = 0u; k < SIDES; k++) {
      if (across[k] >= STRIDE) {
        let edge = across[k] - STRIDE;
        faces[BOUNDARY_FACES + edge] = ghost(edge, sides[k]);
      }
    }
  }
}
