// Runs once after each adaptive step: keeps or refuses it, and schedules the next without the host.
// Steps have few significant bits and are whole numbers of ticks, so no time is ever rounded here.

struct Clock {
  // Set by the host for the batch.
  cfl: f32,
  tolerance: f32,
  longest: f32,
  ceiling: f32,  // the batch ends rather than take a longer step
  ticksPerTime: f32,
  window: f32,  // the tick by which the last step must end
  byStep: f32,  // 1 if `timeTable` holds the stages of equal steps, whose means suit no other length
  // Kept up to date here.
  elapsed: f32,  // in ticks
  proposal: f32,
  taken: u32,
  refused: u32,
  adjustments: u32,
  lengths: array<f32>,
}

// The head of a Stage, padded to the spacing that uniform bindings need.
struct ScheduledStage {
  dt: f32,
  weight: f32,
  start: u32,
  latest: u32,
  number: u32,
  phase: u32,
  zero: u32,
  times: array<vec4f, PADDED_TIME_VECTORS>,
}

@group(0) @binding(0) var<storage, read_write> clock: Clock;
@group(0) @binding(1) var<storage, read_write> stages: array<ScheduledStage>;
// The largest rate, the failed cell, the failed step and the number of adjustments.
@group(0) @binding(2) var<storage, read_write> monitor: vec4u;
// By tick, or by step and stage: the parts of formulas that depend on t alone.
@group(0) @binding(3) var<storage, read> timeTable: array<vec4f>;

fn quantise(dt: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(dt) & ~((1u << (24u - STEP_BITS)) - 1u));
}

fn schedule(dt: f32, ticks: f32) {
  let start = 1u - stages[0].start;
  for (var index = 0u; index < STAGES; index++) {
    stages[index].dt = dt;
    stages[index].start = start;
    stages[index].latest = select(1u - start, start, index == 0u);
    stages[index].number = clock.taken + 1u;
    stages[index].phase += PHASE_STEPS[index];
    let row = select(u32(clock.elapsed + OFFSETS[index] * ticks), clock.taken * STAGES + index, clock.byStep > 0.0);
    for (var i = 0u; i < TIME_VECTORS; i++) {
      stages[index].times[i] = timeTable[row * TIME_VECTORS + i];
    }
  }
}

@compute @workgroup_size(1)
fn tick() {
  if (stages[0].number == 0u) {
    return;
  }
  for (var index = 0u; index < STAGES; index++) {
    stages[index].number = 0u;
  }
  let dt = stages[0].dt;
  clock.lengths[clock.taken] = dt;
  // The bits of infinity and NaN lie above those of any number.
  let rate = max(bitcast<f32>(min(monitor.x, 0x7e000000u)), 1e-30);
  clock.proposal = quantise(min(clock.longest, clock.cfl / rate));
  if (monitor.y != 0u || dt * rate > clock.tolerance) {
    clock.refused = 1u;
    return;
  }
  clock.taken++;
  clock.elapsed += dt * clock.ticksPerTime;
  clock.adjustments += monitor.w;
  monitor = vec4u();

  // Past the window, or off the lattice, the rest of the batch idles and the host starts another.
  let ticks = clock.proposal * clock.ticksPerTime;
  let isTabulated = clock.proposal <= clock.ceiling && (clock.byStep == 0.0 || clock.proposal == dt);
  if (isTabulated && ticks > 0.0 && fract(0.5 * ticks) == 0.0 && clock.elapsed + ticks <= clock.window) {
    schedule(clock.proposal, ticks);
  }
}
