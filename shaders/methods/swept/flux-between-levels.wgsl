// An edge between two levels has its fluxes at the finer one. The coarse cell's values move
// linearly through its substep. The fine cell hands it the mean of the fluxes, so nothing is gained or lost.

// This substep as a share of one at a coarser level, and the share of that which has gone by.
fn placeWithin(level: u32) -> vec2f {
  let length = bitcast<f32>((127u + level - stage.level) << 23u);
  return vec2f(length, fract(f32(stage.index) * length));
}

// Ghost cells, and the cells that pad a plane, count as being at the same level.
fn levelSeen(cell: u32) -> u32 {
  return select(stage.level, levelOf(min(cell, CELLS - 1u)), !NEAR_BOUNDARY || cell < STRIDE);
}

fn presentValues(cell: u32) -> Values {
  let level = levelSeen(cell);
  var present = valuesOf(cell);
  if ((level < stage.level) & (level != ASLEEP)) {
    present = movedBy(present, 2.0 * placeWithin(level).y, changes[cell]);
  }
  return present;
}

// Which of the other cell's sides lies across side k.
fn sideAcross(cell: u32, k: u32) -> u32 {
  return u32(f32(twinOf(cell, k) - neighbourOf(cell, k)) * (1.0 / f32(STRIDE)) + 0.5);
}

// Adds to the mean flux out of the coarse cell, which lies in the fine cell's place for that side, before the largest speed.
fn handOver(at: u32, place: vec2f, flux: Exchange) {
  var mean = handed[at];
  for (var i = 0u; i < COMPONENTS; i++) {
    mean[i] = select(mean[i], 0.0, place.y == 0.0) + place.x * flux.amount[i];
  }
  mean[COMPONENTS] = max(select(mean[COMPONENTS], 0.0, place.y == 0.0), flux.speed);
  handed[at] = mean;
}

fn outflow(cell: u32, k: u32, across: u32, centre: Values) -> Exchange {
  let other = neighbourOf(cell, k);
  let level = levelSeen(other);
  let place = placeWithin(level);
  let inner = faces[k * STRIDE + cell];
  var outer = faces[across];
  if (level < stage.level) {
    outer = movedBy(outer, 2.0 * place.y + place.x - 1.0, changes[other]);
    if (level == ASLEEP) {
      outer = inner;
    }
  }
  var flux = sideFlux(cell, k, centre, inner, outer);
  if (level < stage.level) {
    handOver(k * STRIDE + cell, place, fluxFromAcross(cell, k, inner, outer, flux));
    // A wave has outrun the rings round it, and a shorter step must wake more groups.
    if ((level == ASLEEP) & (flux.speed > 0.0)) {
      reportFailure(cell);
    }
  }
  if (level > stage.level) {
    let mean = handed[across];
    for (var i = 0u; i < COMPONENTS; i++) {
      flux.amount[i] = mean[i];
    }
    flux.speed = mean[COMPONENTS];
  }
  return flux;
}

// A finer neighbour sees the flow at other times. If it turns within this substep, more leaves than its mean says.
fn doubtfulShares(cell: u32) -> Sides {
  var shares: Sides;
  for (var k = 0u; k < SIDES; k++) {
    shares[k] = select(0.0, TURNING_SHARE, levelSeen(neighbourOf(cell, k)) > stage.level);
  }
  return shares;
}
