// Runs once after each step: keeps or refuses it, and schedules the next without the host. Adaptive steps have few
// significant bits and are whole numbers of ticks, so no time is ever rounded here.

// What is known of one step of a batch.
struct Entry {
  mark: u32,  // from the host: twice the row of the tally that follows it, and one more to empty the ledgers; or 0
  dt: f32,
  adjustments: u32,
  updates: u32,
  time: f32,  // from the host: when it starts, if steps are not adaptive
}

struct Clock {
  // Set by the host for the batch.
  cfl: f32,
  tolerance: f32,
  longest: f32,
  ceiling: f32,  // the batch ends rather than take a longer step
  ticksPerTime: f32,
  window: f32,  // the tick by which the last step must end
  byStep: f32,  // 1 if `timeTable` holds the stages of equal steps, whose means suit no other length
  tick: f32,
  began: f32,  // the time, in two words
  beganRemainder: f32,
  // Kept up to date here.
  elapsed: f32,  // in ticks
  proposal: f32,
  copy: u32,  // of the staged fields, which holds the last step that was kept
  taken: u32,
  refused: u32,
  steps: array<Entry>,
}

// A Stage, padded to the spacing that uniform bindings need.
struct ScheduledStage {
  dt: f32,
  weight: f32,
  start: u32,
  latest: u32,
  isDue: u32,
  phase: u32,
  zero: u32,
  level: u32,
  index: u32,
  time: f32,
  times: array<vec4f, PADDED_TIME_VECTORS>,
}

@group(0) @binding(0) var<storage, read_write> clock: Clock;
@group(0) @binding(1) var<storage, read_write> stages: array<ScheduledStage>;
// The largest rate, the failed cell, and the numbers of updates and adjustments.
@group(0) @binding(2) var<storage, read_write> monitor: vec4u;
// By tick, or by step and slot: the parts of formulas that depend on t alone.
@group(0) @binding(3) var<storage, read> timeTable: array<vec4f>;
// The `Mark` of shaders/engine/tally.wgsl.
@group(0) @binding(4) var<storage, read_write> mark: vec4u;

const WORKERS = 32u;
var<workgroup> goesOn: bool;

fn quantise(dt: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(dt) & ~((1u << (24u - STEP_BITS)) - 1u));
}

// Returns whether the next step can be taken.
fn judge() -> bool {
  let dt = stages[0].dt;
  clock.steps[clock.taken].dt = dt;
  // The bits of infinity and NaN lie above those of any number.
  let rate = max(bitcast<f32>(min(monitor.x, 0x7e000000u)), 1e-30);
  clock.proposal = select(dt, quantise(min(clock.longest, clock.cfl / rate)), ADAPTIVE);
  if (monitor.y != 0u || (ADAPTIVE && dt * rate > clock.tolerance)) {
    clock.refused = 1u;
    return false;
  }
  let wanted = clock.steps[clock.taken].mark;
  clock.steps[clock.taken] = Entry(wanted, dt, monitor.w, monitor.z, 0.0);
  clock.taken++;
  clock.copy = 1u - clock.copy;
  clock.elapsed += dt * clock.ticksPerTime;
  mark = vec4u(u32(wanted != 0u), clock.copy, wanted >> 1u, wanted & 1u);
  monitor = vec4u();

  // Past the window, or off the lattice, the rest of the batch idles and the host starts another.
  let ticks = clock.proposal * clock.ticksPerTime;
  let isTabulated = clock.proposal <= clock.ceiling && (clock.byStep == 0.0 || clock.proposal == dt);
  return !ADAPTIVE || (isTabulated && ticks > 0.0 && fract(0.5 * ticks) == 0.0 && clock.elapsed + (1.0 + STRETCH) * ticks <= clock.window);
}

fn pinned(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) ^ stages[0].zero);
}

// Rounded once, as the host would round it, so that it does not depend on where the batch began.
fn presentTime() -> f32 {
  let elapsed = clock.elapsed * clock.tick;
  let sum = pinned(clock.began + elapsed);
  let lost = pinned(min(clock.began, elapsed) - pinned(sum - max(clock.began, elapsed)));
  return select(clock.steps[clock.taken].time, sum + pinned(lost + clock.beganRemainder), ADAPTIVE);
}

fn schedule(slot: u32) {
  let index = slot % STAGES;
  let substeps = 1u << (stages[slot].level - 1u);
  // A power of two is divided by in the exponent, since a driver's division need not be exact.
  stages[slot].dt = ldexp(clock.proposal, 1 - i32(stages[slot].level));
  stages[slot].time = presentTime();
  stages[slot].start = clock.copy;
  stages[slot].latest = select(1u - clock.copy, clock.copy, SLOTS == STAGES && index == 0u);
  stages[slot].phase += substeps * PHASE_STEPS[index];
  let tick = u32(clock.elapsed + OFFSETS[index] * (clock.proposal * clock.ticksPerTime));
  let row = select(tick, clock.taken * SLOTS + slot, clock.byStep > 0.0);
  for (var i = 0u; i < TIME_VECTORS; i++) {
    stages[slot].times[i] = timeTable[row * TIME_VECTORS + i];
  }
}

@compute @workgroup_size(WORKERS)
fn tick(@builtin(local_invocation_index) worker: u32) {
  if (worker == 0u) {
    mark = vec4u();
    goesOn = stages[0].isDue != 0u && judge();
  }
  storageBarrier();
  workgroupBarrier();
  for (var slot = worker; slot < SLOTS; slot += WORKERS) {
    stages[slot].isDue = u32(goesOn);
    if (goesOn) {
      schedule(slot);
    }
  }
}

// Asks for a tally of wherever the batch has got to, in row 0.
@compute @workgroup_size(1)
fn finish() {
  mark = vec4u(1u, clock.copy, 0u, 0u);
}
