// The state is (h, h vx, h vy) and then h c for each tracer c. These are the places in its values.
const H = 0u;
// As stored, the level above the datum, which only bounds slopes. After `restateStencil`, the height above
// the cell's own surface, which keeps its digits at any altitude.
const LEVEL = 1u;
const VX = 2u;
const VY = 3u;
// The tracers run from here up to RECONSTRUCTED.
const C = 4u;
// How far the cell's surface has risen since the start. Levels are differenced in these terms, so a millimetre
// keeps its digits in any depth, and a lake stays exactly at rest.
const SURGE = RECONSTRUCTED;
// With HAS_SOIL, the state and the values end with the depth that has soaked into the ground.
const SOAKED = COMPONENTS - 1u;

fn velocityOf(v: Values) -> vec2f {
  return vec2f(v[VX], v[VY]);
}

// A state with no tracers in it.
fn stateOf(volume: f32, momentum: vec2f) -> State {
  var u: State;
  u[0] = volume;
  u[1] = momentum.x;
  u[2] = momentum.y;
  return u;
}

fn isWet(h: f32) -> bool {
  return h > dryDepth();
}

// From a cell's surface to that of its neighbour across side k.
fn levelJump(cell: u32, k: u32, own: Values, neighbour: Values) -> f32 {
  return (neighbour[SURGE] - own[SURGE]) + initialJump(cell, k);
}

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  let perDepth = select(0.0, 1.0 / max(u[0], dryDepth()), isWet(u[0]));
  var v: Values;
  v[H] = u[0];
  v[SURGE] = pinned(u[0] - initialLeading(cell)) + pinned(remainder[0] - initialRemainder(cell));
  v[LEVEL] = initialLevel(cell) + v[SURGE];
  for (var field = VX; field < RECONSTRUCTED; field++) {
    v[field] = u[field - 1u] * perDepth;
  }
  if (HAS_SOIL) {
    v[VALUE_COUNT - 1u] = u[SOAKED];
  }
  return v;
}

fn isPhysical(u: State) -> bool {
  return u[0] >= 0.0;
}
