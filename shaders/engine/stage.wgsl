// What the engine gives every kernel. It also declares an array for each field and table of the method.

// One Runge–Kutta stage. Staged fields are held twice: a step reads one copy and builds the other.
struct Stage {
  dt: f32,
  weight: f32,
  start: u32,   // the copy that holds the state at the start of the step
  latest: u32,  // the copy that holds the previous stage's result
  isDue: u32,   // 0 when the batch has ended early
  phase: u32,   // moves evenly round the u32 circle with the run's steps
  zero: u32,    // which no compiler can know; see `pinned`
  level: u32,   // with local steps, this is substep `index` of 2^(level − 1)
  index: u32,
  time: f32,    // at which the whole step starts
  times: array<vec4f, TIME_VECTORS>,  // the parts of formulas that depend on t alone
}

@group(0) @binding(0) var<uniform> stage: Stage;

// The words of `monitor`.
const LARGEST_RATE = 0u;
const FAILED_CELL = 1u;
const UPDATES = 2u;
const ADJUSTMENTS = 3u;
const LOOP_TURNS = 4u;  // and one more for each further loop

fn unknownZero() -> u32 {
  return stage.zero;
}

// Has the step thrown away. An adaptive one is then tried again, shorter.
fn reportFailure(cell: u32) {
  atomicMax(&monitor[FAILED_CELL], cell + 1u);
}

// Positive floats sort as their bits do. On a GPU this is for kernels with few invocations; see `reportStoredRate`.
fn reportRate(rate: f32) {
  atomicMax(&monitor[LARGEST_RATE], bitcast<u32>(abs(rate)));
}

// With local steps: counts elements that take a substep.
fn countUpdates(elements: u32) {
  atomicAdd(&monitor[UPDATES], elements);
}

// Counts something for the summary, such as a reconstruction that had to be altered.
fn countAdjustment() {
  atomicAdd(&monitor[ADJUSTMENTS], 1u);
}
