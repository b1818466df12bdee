// Before and after the scheme's reconstruction: dry banks, and depths that stay positive.

// A neighbour with less than this share of a cell's depth counts as partly dry. More flattens the shore; less lets
// the speed of a film into the slopes.
const WET_DEPTH_RATIO = 0.02;

// Two units in the last place.
const LEVEL_ROUNDING = 2.4e-7;

// Levels become differences from the cell's own. A dry neighbour has no velocity or tracer to offer, and one
// behind a levee has nothing. Towards a bank the surface rises only as far as it falls on the other sides.
fn restateStencil(cell: u32, stored: Neighbourhood) -> Neighbourhood {
  let centre = stored.centre;
  var seen = stored;
  seen.centre[LEVEL] = 0.0;
  // Far from the datum the range is rounded, and must not clip what it cannot resolve.
  let rounding = LEVEL_ROUNDING * abs(centre[LEVEL]);
  seen.range.low[LEVEL] = pinned(stored.range.low[LEVEL] - centre[LEVEL]) - rounding;
  seen.range.high[LEVEL] = pinned(stored.range.high[LEVEL] - centre[LEVEL]) + rounding;
  var jumps: Sides;
  var wetness: Sides;
  for (var k = 0u; k < SIDES; k++) {
    jumps[k] = levelJump(cell, k, centre, stored.neighbours[k]);
    wetness[k] = saturate((stored.neighbours[k][H] - dryDepth()) * (1.0 / (WET_DEPTH_RATIO * max(centre[H], dryDepth()))));
    // A case with levees closes their sides here.
  }
  let fall = max(-dotSides(wetness, jumps), 0.0);
  for (var k = 0u; k < SIDES; k++) {
    seen.neighbours[k][LEVEL] = jumps[k] - (1.0 - wetness[k]) * max(jumps[k] - fall, 0.0);
    for (var field = VX; field < RECONSTRUCTED; field++) {
      seen.neighbours[k][field] = centre[field] + wetness[k] * (stored.neighbours[k][field] - centre[field]);
    }
  }
  // Nothing is smooth across an upright step. A slope fitted over it would raise a hump on the far side of the cell.
  for (var k = 0u; k < SIDES; k++) {
    let abrupt = abruptness(cell, k);
    if (abrupt > 0.0) {
      let depth = stored.neighbours[k][H];
      let apart = abrupt * rampBetween(STEP_HEIGHT * max(centre[H], depth), abs(jumps[k] - (depth - centre[H])));
      for (var field = 0u; field < C; field++) {
        seen.neighbours[k][field] += apart * (seen.centre[field] - seen.neighbours[k][field]);
      }
    }
  }
  // The zero in a dry cell must not widen the tracer's bounds.
  for (var c = C; c < RECONSTRUCTED; c++) {
    var near: Sides;
    for (var k = 0u; k < SIDES; k++) {
      near[k] = seen.neighbours[k][c];
    }
    let allWet = isWet(stored.range.low[H]);
    seen.range.low[c] = select(min(smallest(near), centre[c]), stored.range.low[c], allWet);
    seen.range.high[c] = select(max(largest(near), centre[c]), stored.range.high[c], allWet);
  }
  return seen;
}

// How surely a cell lies in a slow hydraulic jump. Over a bed that varies more than the surface, a flat cell
// would do more harm than the noise.
fn slowJumpShare(cell: u32, centre: Values, neighbours: SideValues) -> f32 {
  let h = centre[H];
  let rises = risesOf(LEVEL, centre, neighbours);
  let low = max(h + min(smallest(rises), 0.0), 0.0);
  let high = h + max(largest(rises), 0.0);
  var unevenness = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    unevenness = max(unevenness, abs(rises[k] - (neighbours[k][H] - h)));
  }
  if ((high * high > SLOW_SHOCK.x * low * low) & (2.0 * unevenness < high - low) & isWet(h)) {
    let x = risesOf(VX, centre, neighbours);
    let y = risesOf(VY, centre, neighbours);
    let found = compressionOf(cell, h, velocityOf(centre), sqrt(gravity() * h), vec2f(low * low, high * high), rises, x, y);
    return found.slowShock * (1.0 - rampBetween(vec2f(0.25, 0.5) * (high - low), unevenness));
  }
  return 0.0;
}

// The factor that brings rises within [low, high], where low ≤ 0 ≤ high.
fn shrinkInto(rises: Sides, low: f32, high: f32) -> f32 {
  let above = select(1.0, high / max(largest(rises), TINY), largest(rises) > high);
  let below = select(1.0, low / min(smallest(rises), -TINY), smallest(rises) < low);
  return min(above, below);
}

fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  let h = centre[H];
  let wet = isWet(h);
  let perDepth = 1.0 / max(h, dryDepth());
  let proposed = risesOf(H, centre, sides);
  if (wet & (smallest(proposed) < -1.001 * h)) {
    countAdjustment();
  }
  // Depths stay within [0, 2h]. The level shrinks with them, so a flat bed and a flat surface stay flat.
  let steepest = largestSize(proposed);
  let positive = select(0.0, select(1.0, h / max(steepest, TINY), steepest > h), wet);
  let share = min(positive, 1.0 - slowJumpShare(cell, centre, neighbours));
  let depthRises = scaled(share, proposed);
  var adjusted = sides;
  for (var k = 0u; k < SIDES; k++) {
    adjusted[k][H] = select(0.0, max(h + depthRises[k], 0.0), wet);
    adjusted[k][LEVEL] = share * sides[k][LEVEL];
  }
  // What the water carries is shifted so that the faces, weighted by their depths, hold what the cell
  // holds. Otherwise a draining cell is left with the difference, divided by almost nothing.
  for (var field = VX; field < RECONSTRUCTED; field++) {
    let plain = scaled(share, risesOf(field, centre, sides));
    var rises = shifted(-dotSides(weighted(cell, depthRises), plain) * (perDepth * (1.0 / 3.0)), plain);
    if (field >= C) {
      rises = scaled(shrinkInto(rises, min(smallest(plain), 0.0), max(largest(plain), 0.0)), rises);
    }
    for (var k = 0u; k < SIDES; k++) {
      adjusted[k][field] = centre[field] + rises[k];
    }
  }
  return adjusted;
}
