// The state is (h, h vx, h vy) and, with a tracer, h c. These are the places in its values.
const H = 0u;
// As stored, the level above the datum, which only bounds slopes. Once a cell has seen it (seenFrom), the
// height above that cell's own surface, which keeps its digits at any altitude.
const LEVEL = 1u;
const VX = 2u;
const VY = 3u;
const C = 4u;
// On a face, the depth of the face's cell; beyond the boundary, one of the marks below.
const CELL_DEPTH = RECONSTRUCTED;

// The Riemann problem decides what crosses the edge.
const FREE_FLOW = -1.0;
// The ghost's own discharge crosses it, exactly.
const GIVEN_FLOW = -2.0;
const NO_FLOW = -3.0;

const HAS_TRACER = RECONSTRUCTED > C;
const HC = RECONSTRUCTED - 2u;

fn velocityOf(v: Values) -> vec2f {
  return vec2f(v[VX], v[VY]);
}

fn stateOf(volume: f32, momentum: vec2f, tracer: f32) -> State {
  var u: State;
  u[HC] = tracer;  // without a tracer, momentum takes this place
  u[0] = volume;
  u[1] = momentum.x;
  u[2] = momentum.y;
  return u;
}

fn isWet(h: f32) -> bool {
  return h > dryDepth();
}

// From one cell's surface to its neighbour's. What rounding the three numbers to f32 can account for is
// no difference at all, so a lake at rest stays exactly so.
fn levelJump(h: f32, neighbour: f32, bedRise: f32) -> f32 {
  let jump = (neighbour - h) + bedRise;
  return select(jump, 0.0, abs(jump) <= 6e-8 * ((h + neighbour) + 2.0 * abs(bedRise)));
}

fn toValues(cell: u32, u: State) -> Values {
  let perDepth = select(0.0, 1.0 / max(u[0], dryDepth()), isWet(u[0]));
  var v: Values;
  v[H] = u[0];
  v[LEVEL] = u[0] + bed(cell);
  for (var field = VX; field < RECONSTRUCTED; field++) {
    v[field] = u[field - 1u] * perDepth;
  }
  v[CELL_DEPTH] = u[0];
  return v;
}

fn isPhysical(u: State) -> bool {
  return u[0] >= 0.0;
}
