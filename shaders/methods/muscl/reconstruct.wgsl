// MUSCL reconstruction (van Leer 1979): from the cells' values to the values on their sides.

fn widen(range: Range, by: Range) -> Range {
  var wider = range;
  for (var field = 0u; field < RECONSTRUCTED; field++) {
    wider.low[field] = min(range.low[field], by.low[field]);
    wider.high[field] = max(range.high[field], by.high[field]);
  }
  return wider;
}

fn isAtBoundary(cell: u32) -> bool {
  var farthest = 0u;
  for (var k = 0u; k < SIDES; k++) {
    farthest = max(farthest, neighbourOf(cell, k));
  }
  return NEAR_BOUNDARY && farthest >= STRIDE;
}

// The values round a cell as the equation restates them, with ghosts beyond the boundary.
fn neighbourhoodOf(cell: u32) -> Neighbourhood {
  let stored = valuesOf(cell);
  var adjacent: SideValues;
  for (var k = 0u; k < SIDES; k++) {
    adjacent[k] = presentValues(neighbourOf(cell, k));
  }
  var seen = restateStencil(cell, Neighbourhood(stored, adjacent, rangeAround(cell, stored)));
  if (isAtBoundary(cell)) {
    for (var k = 0u; k < SIDES; k++) {
      if (neighbourOf(cell, k) >= STRIDE) {
        let beyond = ghost(neighbourOf(cell, k) - STRIDE, seen.centre);
        seen.neighbours[k] = beyond;
        seen.range = widen(seen.range, Range(beyond, beyond));
      }
    }
  }
  return seen;
}

fn onAllSides(v: Values) -> SideValues {
  var sides: SideValues;
  for (var k = 0u; k < SIDES; k++) {
    sides[k] = v;
  }
  return sides;
}

fn fieldAround(field: u32, seen: Neighbourhood) -> Around {
  let own = seen.centre[field];
  return Around(risesOf(field, seen.centre, seen.neighbours), seen.range.low[field] - own, seen.range.high[field] - own);
}

fn reconstructedSides(cell: u32, seen: Neighbourhood) -> SideValues {
  var sides = onAllSides(seen.centre);
  for (var field = 0u; field < RECONSTRUCTED; field++) {
    let rises = reconstruct(cell, fieldAround(field, seen));
    for (var k = 0u; k < SIDES; k++) {
      sides[k][field] = seen.centre[field] + rises[k];
    }
  }
  return adjustFaces(cell, seen.centre, seen.neighbours, sides);
}

fn storeFaces(cell: u32, sides: SideValues) {
  for (var k = 0u; k < SIDES; k++) {
    faces[k * STRIDE + cell] = sides[k];
  }
  if (isAtBoundary(cell)) {
    for (var k = 0u; k < SIDES; k++) {
      if (neighbourOf(cell, k) >= STRIDE) {
        let edge = neighbourOf(cell, k) - STRIDE;
        faces[BOUNDARY_FACES + edge] = ghost(edge, sides[k]);
      }
    }
  }
}
