// A strong shock that is squeezed into one cell sheds noise as it crosses the triangles, so slopes fade there.

// Slopes start to fade at this ratio of pressures round a cell, and are gone at 1 more.
const SHOCK_ONSET = 1.3;
// The mean speed at which neighbours close in, over the speed of sound, that counts fully as compression.
const FULL_SQUEEZE = 1.0 / 30.0;

// The share of its slopes that a cell keeps.
fn flatteningFactor(cell: u32, centre: Values, neighbours: array<Values, 3>) -> f32 {
  let pressures = vec3f(pressureOf(neighbours[0]), pressureOf(neighbours[1]), pressureOf(neighbours[2]));
  let low = max(min(smallest(pressures), pressureOf(centre)), 0.0);
  let high = max(largest(pressures), pressureOf(centre));
  if ((flattens() > 0.0) & (high > SHOCK_ONSET * low)) {
    var inflow = 0.0;
    var perimeter = 0.0;
    for (var k = 0u; k < 3u; k++) {
      let frame = frameOf(cell, k);
      inflow += frame.length * dot(frame.normal, velocityDeparture(centre) - velocityDeparture(neighbours[k]));
      perimeter += frame.length;
    }
    let strength = rampTo(low, high - SHOCK_ONSET * low);
    return hasSlopes(cell) * (1.0 - strength * rampTo(FULL_SQUEEZE * soundSpeedOf(centre), inflow / perimeter));
  }
  return hasSlopes(cell);
}

// Rises from 0 at x = 0 to 1 at x = end, which may be 0 too.
fn rampTo(end: f32, x: f32) -> f32 {
  return max(x, 0.0) / max(max(x, end), TINY);
}
