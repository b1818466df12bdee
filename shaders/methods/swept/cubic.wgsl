// Swept regions under a cubic, which is fitted to the cells within three edges. `sweptRises` gives its means.

// A peak must stand above the outermost ring by this share of the range. Less lets steps overshoot; more clips peaks.
const PEAK_MARGIN = 0.04;

// The words of 64 cells lie together, since no cache could follow so many planes.
fn fitWord(cell: u32, word: u32) -> u32 {
  return fit[cell + 64u * ((cell / 64u) * (FIT_WORDS - 1u) + word)];
}

fn sweepOf(cell: u32, field: u32, seen: Neighbourhood, transport: Transport) -> Sweep {
  let own = seen.centre[field];
  let near = fieldAround(field, seen);
  var jumps: array<f32, STENCIL>;
  for (var k = 0u; k < SIDES; k++) {
    jumps[k] = near.jumps[k];
  }
  var outermost = vec2f(near.high, near.low);
  for (var n = 0u; n < NEARBY; n++) {
    jumps[SIDES + n] = presentValues(nearbyCell(cell, n))[field] - own;
    if (n >= FIRST_OUTERMOST) {
      let jump = valuesOf(nearbyCell(cell, n))[field] - own;
      outermost = vec2f(min(outermost.x, jump), max(outermost.y, jump));
    }
  }
  let rises = sweptRises(cell, jumps, transport.flows);

  // A smooth peak lies between cells, above them all. So the range widens where its top stands clear of the outermost ring.
  let margin = PEAK_MARGIN * (near.high - near.low);
  let high = near.high + max(min(near.high - outermost.y - margin, HIGHEST[field] - seen.range.high[field]), 0.0);
  let low = near.low + min(max(near.low - outermost.x + margin, LOWEST[field] - seen.range.low[field]), 0.0);
  return Sweep(rises, driftOf(cell, transport, rises), low, high);
}
