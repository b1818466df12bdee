// What every kernel shares. The sizes, the types State and Values, and the functions that read tables
// are generated for each run. Tables are planar: entry k of cell i lies at k × STRIDE + i.
// Of what changes during a step, a pass may read only its own cell's, its three neighbours' and its
// vertices' share: the simd back end orders its work by that.

// One Runge–Kutta stage. The state is held twice: a step reads one copy and builds the other, so a step
// that fails or is too long leaves the last good state whole.
struct Stage {
  dt: f32,
  weight: f32,
  start: u32,   // the copy that holds the state at the start of the step
  latest: u32,  // the copy that holds the previous stage's result
  number: u32,  // of the step in its batch, from 1; 0 when there is nothing to do
  phase: u32,   // moves evenly round the u32 circle with the run's steps
  zero: u32,    // which no compiler can know; see `pinned`
  times: array<vec4f, TIME_VECTORS>,  // the parts of formulas that depend on t alone
}

// One field round one cell, as differences from the cell's own value.
struct Around {
  jumps: vec3f,  // to the three neighbours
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

// What a cell is reconstructed from.
struct Neighbourhood {
  centre: Values,
  neighbours: array<Values, 3>,
  range: Range,
}

@group(0) @binding(0) var<uniform> stage: Stage;
// Each copy holds the cells; from STRIDE, what has entered through each boundary edge; and from
// SOURCE_LEDGER, what each cell's source has added.
@group(0) @binding(1) var<storage, read_write> state: array<State>;
@group(0) @binding(2) var<storage, read_write> values: array<Values>;
// The values on the three sides of each cell, then those beyond each boundary edge.
@group(0) @binding(3) var<storage, read_write> faces: array<Values>;
// By vertex: the lows, then the highs. Storing a struct of arrays crashes AMD's driver in Mesa 22.
@group(0) @binding(4) var<storage, read_write> ranges: array<Values>;
// Each cell's three neighbours (STRIDE + e for boundary edge e), then its three vertices.
@group(0) @binding(5) var<storage, read> links: array<u32>;
// By side: where in `faces` the value across the edge lies; its own value, if the model says it `staysUpwind`.
@group(0) @binding(6) var<storage, read> twins: array<u32>;
@group(0) @binding(7) var<storage, read> fans: array<u32>;
@group(0) @binding(8) var<storage, read> coefficients: array<f32>;
@group(0) @binding(9) var<storage, read> cellTables: array<f32>;
@group(0) @binding(10) var<storage, read> edgeTables: array<f32>;
// By cell: the running maxima of some fields, then the rate that limits the step.
@group(0) @binding(11) var<storage, read_write> records: array<f32>;
@group(0) @binding(12) var<storage, read_write> monitor: array<atomic<u32>>;
// Two copies, by cell, for an equation whose state is held in two words.
@group(0) @binding(13) var<storage, read_write> remainders: array<State>;

const LARGEST_RATE = 0u;
const FAILED_CELL = 1u;
const FAILED_STEP = 2u;
const ADJUSTMENTS = 3u;

// A CPU runs a second, shorter copy of a kernel on cells that have no boundary edge.
override NEAR_BOUNDARY = true;

// Keeps denominators from zero.
const TINY = 1e-37;

fn smallest(v: vec3f) -> f32 {
  return min(min(v.x, v.y), v.z);
}

fn largest(v: vec3f) -> f32 {
  return max(max(v.x, v.y), v.z);
}

// Rises from 0 to 1 as x goes from one end to the other. The ends may coincide.
fn rampBetween(ends: vec2f, x: f32) -> f32 {
  let past = max(x - ends.x, 0.0);
  return past / max(max(past, ends.y - ends.x), TINY);
}

fn whereSignsAgree(p: vec3f, q: vec3f, value: vec3f) -> vec3f {
  return select(vec3f(), value, (p < vec3f()) == (q < vec3f()));
}

// `pinned` for a whole state.
fn pinnedState(u: State) -> State {
  return bitcast<State>(bitcast<StateBits>(u) ^ StateBits(unknownZero()));
}

fn unknownZero() -> u32 {
  return stage.zero;
}

fn risesOf(field: u32, centre: Values, sides: array<Values, 3>) -> vec3f {
  return vec3f(sides[0][field], sides[1][field], sides[2][field]) - centre[field];
}

fn valuesOf(cell: u32) -> Values {
  return values[stage.latest * VALUES_COPY + cell];
}

fn reportFailure(cell: u32) {
  atomicMax(&monitor[FAILED_CELL], cell + 1u);
  atomicMax(&monitor[FAILED_STEP], stage.number);
}

// An equation calls this when it has had to alter a reconstruction.
fn countAdjustment() {
  atomicAdd(&monitor[ADJUSTMENTS], 1u);
}
