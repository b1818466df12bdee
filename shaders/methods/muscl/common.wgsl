// What the kernels of the MUSCL method share. src/methods/muscl/muscl.ts declares the fields and tables, and
// docs/shaders.md lists what an equation and a scheme may use. Entry k of cell i lies at k × STRIDE + i.

// One field round one cell, as differences from the cell's own value.
struct Around {
  jumps: Sides,  // to the neighbours
  low: f32,      // the range over the cells that share a vertex, if the scheme asks for it
  high: f32,
}

// A flux or a source, and the rate at which it draws on the cell's own value, which limits the step.
struct Exchange {
  amount: State,
  speed: f32,
}

// A state in two words, where the second holds what rounding has left out of the first.
struct Held {
  leading: State,
  remainder: State,
}

struct Range {
  low: Values,
  high: Values,
}

// A set of values on each side of a cell, or in each of its neighbours.
alias SideValues = array<Values, SIDES>;

// What a cell is reconstructed from.
struct Neighbourhood {
  centre: Values,
  neighbours: SideValues,
  range: Range,
}

// A CPU runs a second, shorter copy of a kernel on cells that have no boundary edge, section or coupling.
override NEAR_BOUNDARY = true;

// Where the values beyond the boundary edges start in `faces`.
const BOUNDARY_FACES = SIDES * STRIDE;

// Keeps denominators from zero.
const TINY = 1e-37;

// The cell across side k; or STRIDE + e, across boundary edge e.
fn neighbourOf(cell: u32, k: u32) -> u32 {
  return neighbourCells[k * STRIDE + cell];
}

fn valuesOf(cell: u32) -> Values {
  return valuesIn(stage.latest, cell);
}

// Rises from 0 to 1 as x goes from one end to the other. The ends may coincide.
fn rampBetween(ends: vec2f, x: f32) -> f32 {
  let past = max(x - ends.x, 0.0);
  return past / max(max(past, ends.y - ends.x), TINY);
}

fn risesOf(field: u32, centre: Values, sides: SideValues) -> Sides {
  var rises: Sides;
  for (var k = 0u; k < SIDES; k++) {
    rises[k] = sides[k][field] - centre[field];
  }
  return rises;
}

fn scaled(factor: f32, v: Sides) -> Sides {
  var product: Sides;
  for (var k = 0u; k < SIDES; k++) {
    product[k] = factor * v[k];
  }
  return product;
}

fn shifted(offset: f32, v: Sides) -> Sides {
  var sum: Sides;
  for (var k = 0u; k < SIDES; k++) {
    sum[k] = offset + v[k];
  }
  return sum;
}

fn smallest(v: Sides) -> f32 {
  var least = v[0];
  for (var k = 1u; k < SIDES; k++) {
    least = min(least, v[k]);
  }
  return least;
}

fn largest(v: Sides) -> f32 {
  var most = v[0];
  for (var k = 1u; k < SIDES; k++) {
    most = max(most, v[k]);
  }
  return most;
}

fn largestSize(v: Sides) -> f32 {
  var most = abs(v[0]);
  for (var k = 1u; k < SIDES; k++) {
    most = max(most, abs(v[k]));
  }
  return most;
}

fn total(v: Sides) -> f32 {
  var sum = v[0];
  for (var k = 1u; k < SIDES; k++) {
    sum += v[k];
  }
  return sum;
}

// For a linear field, the weighted values at the midpoints add up to three times the value at the centroid.
fn weighted(cell: u32, v: Sides) -> Sides {
  var product: Sides;
  for (var k = 0u; k < SIDES; k++) {
    product[k] = sideWeight(cell, k) * v[k];
  }
  return product;
}
