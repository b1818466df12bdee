// Local steps. Before each substep, every group that could take it decides whether to take its two halves instead.
// A group at level 0 is left alone for the whole step.

const GROUP = 64u;
const ASLEEP = 0u;

fn levelOf(cell: u32) -> u32 {
  return levels[cell / GROUP];
}

// A cell's rate before any flux is known, from the waves in its own values and at its boundary edges.
fn measureCell(cell: u32) {
  let stored = valuesOf(cell);
  let centre = restateStencil(cell, Neighbourhood(stored, onAllSides(stored), Range(stored, stored))).centre;
  var speeds: Sides;
  for (var k = 0u; k < SIDES; k++) {
    speeds[k] = select(0.0, ownSpeed(cell, k, centre), isSide(cell, k));
  }
  // A real loop, which is compiled once.
  for (var k = 0u; k < select(0u, SIDES, isAtBoundary(cell)); k++) {
    if (neighbourOf(cell, k) >= STRIDE) {
      let inner = adjustFaces(cell, centre, onAllSides(centre), onAllSides(centre))[0];
      speeds[k] = edgeFlux(cell, k, centre, inner, ghost(neighbourOf(cell, k) - STRIDE, inner)).speed;
    }
  }
  rates[cell] = inverseArea(cell) * outflowBound(cell, speeds) + source(cell, centre).speed;
}

fn wakeGroup(group: u32) {
  levels[group] = 1u;
  spreadRates[group] = 0.0;
}

// A group counts at least half the rate of each that it touches, so that it is ready before a wave arrives
// (Saitoh and Makino 2009). Its own rates go into `groupRates`, and those spread by one more ring into `spreadRates`.
fn gatherRates(group: u32) {
  if (levels[group] == stage.level) {
    var most = 0.0;
    for (var n = 0u; n < GROUP; n++) {
      most = max(most, rates[GROUP * group + n]);
    }
    reportRate(RATE_SCALE * most);
    for (var n = 0u; n < touchingCount(); n++) {
      most = max(most, 0.5 * spreadRates[touchingGroups[n * GROUP_STRIDE + group]]);
    }
    groupRates[group] = most;
  }
}

fn spreadRate(group: u32) {
  var most = groupRates[group];
  for (var n = 0u; n < touchingCount(); n++) {
    most = max(most, 0.5 * groupRates[touchingGroups[n * GROUP_STRIDE + group]]);
  }
  spreadRates[group] = most;
}

// It is hidden from compilers, which would otherwise write the loops out.
fn touchingCount() -> u32 {
  return touchingGroups[TOUCHING * GROUP_STRIDE];
}

fn chooseLevel(group: u32) {
  if (levels[group] >= stage.level) {
    spreadRate(group);
    let rate = spreadRates[group];
    let courant = select(CHOSEN_COURANT, COARSE_COURANT, stage.level < USUAL_LEVEL);
    let isFinest = finestGroups[group] > 0u;
    var level = select(stage.level, min(stage.level + 1u, LEVELS), (stage.dt * rate > courant) | isFinest);
    if (MAY_SLEEP && stage.level == 1u && rate == 0.0) {
      level = ASLEEP;
    }
    levels[group] = level;
    if (level == stage.level) {
      countUpdates(min(GROUP, CELLS - GROUP * group));
    }
  }
}

fn recordRate(cell: u32, rate: f32) {
  rates[cell] = rate;
  if (stage.dt * rate > LARGEST_COURANT) {
    reportFailure(cell);
  }
}
