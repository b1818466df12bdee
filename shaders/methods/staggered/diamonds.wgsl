// The staggered mesh: scalars lie in cells, and the whole velocity on edges. Each edge has a diamond, made of a share of
// the cells on its two sides. Boundary edges come first, and edge normals point away from the first cell.

// A vector on each side of a cell. Padding repeats side 0, with no normal and no share.
alias Ring = array<vec2f, SIDES>;

// The places in a state, which holds departures from the background. Any tracers follow.
const DENSITY = 0u;
const VELOCITY = 1u;
const PRESSURE = 3u;
const VORTICITY = 4u;
const FIRST_TRACER = 5u;

// The kinds of boundary edge, as in src/equations/flow/boundaries.ts.
const WALL = 0.0;
const INLET = 1.0;
const SLIP = 2.0;
const FREE = 3.0;

fn edgeOf(cell: u32, k: u32) -> u32 {
  return sideEdges[k * STRIDE + cell];
}

// STRIDE stands for the outside.
fn neighbourOf(cell: u32, k: u32) -> u32 {
  return sideNeighbours[k * STRIDE + cell];
}

fn neighbourOrSelf(cell: u32, k: u32) -> u32 {
  return select(cell, neighbourOf(cell, k), neighbourOf(cell, k) < STRIDE);
}

// Outward, and as long as the side.
fn normalOf(cell: u32, k: u32) -> vec2f {
  return vec2f(normalX(cell, k), normalY(cell, k));
}

// From the centroid to the side's midpoint.
fn offsetOf(cell: u32, k: u32) -> vec2f {
  return vec2f(offsetX(cell, k), offsetY(cell, k));
}

// A boundary edge names its one cell twice.
fn cellAt(edge: u32, half: u32) -> u32 {
  return edgeCells[half * DIAMOND_STRIDE + edge];
}

// The half's place among the planes of sides. Beyond the boundary, it is one that holds zero.
fn sideAt(edge: u32, half: u32) -> u32 {
  return edgeSides[half * DIAMOND_STRIDE + edge];
}

fn edgeNormal(edge: u32) -> vec2f {
  return vec2f(edgeGeometry[edge], edgeGeometry[DIAMOND_STRIDE + edge]);
}

fn halfAreas(edge: u32) -> vec2f {
  return vec2f(edgeGeometry[2u * DIAMOND_STRIDE + edge], edgeGeometry[3u * DIAMOND_STRIDE + edge]);
}

fn kindOf(edge: u32) -> f32 {
  if (edge < BOUNDARY_EDGES) { return boundaryKind(edge); }
  return FREE;
}

fn alongEdge(edge: u32, v: vec2f) -> vec2f {
  let normal = edgeNormal(edge);
  return v - normal * (dot(normal, v) / dot(normal, normal));
}

// The volume that crosses in unit time. Through a wall it is zero, and not a rounding.
fn flowOf(edge: u32, velocity: vec2f) -> f32 {
  let kind = kindOf(edge);
  return select(dot(edgeNormal(edge), velocity), 0.0, (kind == WALL) | (kind == SLIP));
}

// Zero for the step of no length that finds the speeds.
fn perStep() -> f32 {
  return ratio(1.0, stage.dt);
}

fn nextCopy() -> u32 {
  return 1u - stage.start;
}

fn before(cell: u32, place: u32) -> f32 {
  return state[stage.start * STATE_COPY + cell][place];
}

fn velocityBefore(edge: u32) -> vec2f {
  return velocities[stage.start * VELOCITIES_COPY + edge];
}

fn velocityAfter(edge: u32) -> vec2f {
  return velocities[nextCopy() * VELOCITIES_COPY + edge];
}

// What pictures and figures read.
alias Values = State;

struct Held {
  leading: State,
  remainder: State,
}

fn valuesIn(copy: u32, cell: u32) -> Values {
  return state[copy * STATE_COPY + cell];
}

fn heldIn(copy: u32, cell: u32) -> Held {
  return Held(valuesIn(copy, cell), State());
}

fn densityOf(v: Values) -> f32 {
  return BACKGROUND_DENSITY + v[DENSITY];
}

fn velocityOf(v: Values) -> vec2f {
  return vec2f(v[VELOCITY], v[VELOCITY + 1u]);
}

fn pressureOf(v: Values) -> f32 {
  return BACKGROUND_PRESSURE + v[PRESSURE];
}
