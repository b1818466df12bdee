// What the engine gives every kernel. It also declares an array for each field and table of the method.

// One Runge–Kutta stage. Staged fields are held twice: a step reads one copy and builds the other.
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

@group(0) @binding(0) var<uniform> stage: Stage;

// The words of `monitor`.
const LARGEST_RATE = 0u;
const FAILED_CELL = 1u;
const FAILED_STEP = 2u;
const ADJUSTMENTS = 3u;

fn unknownZero() -> u32 {
  return stage.zero;
}

// Has the step thrown away. An adaptive one is then tried again, shorter.
fn reportFailure(cell: u32) {
  atomicMax(&monitor[FAILED_CELL], cell + 1u);
  atomicMax(&monitor[FAILED_STEP], stage.number);
}

// Counts something for the summary, such as a reconstruction that had to be altered.
fn countAdjustment() {
  atomicAdd(&monitor[ADJUSTMENTS], 1u);
}
