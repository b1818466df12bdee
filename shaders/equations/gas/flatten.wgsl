// A shock that is squeezed into one cell sheds noise as it crosses the mesh, so slopes fade there.

// The ratios of pressures round a cell between which its slopes fade. Lower ones cost accuracy in smooth flow.
const STRONG_SHOCK = vec2f(1.3, 2.3);
// The mean speed at which neighbours close in, over the speed of sound, that counts fully as compression.
// A lower one also flattens strong expansions that wobble; a higher one lets oblique shocks ring.
const FULL_SQUEEZE = 1.0 / 30.0;

// The share of its slopes that a cell keeps.
fn flatteningFactor(cell: u32, centre: Values, neighbours: SideValues) -> f32 {
  var pressures: Sides;
  for (var k = 0u; k < SIDES; k++) {
    pressures[k] = pressureOf(neighbours[k]);
  }
  let low = max(min(smallest(pressures), pressureOf(centre)), 0.0);
  let high = max(largest(pressures), pressureOf(centre));
  if ((flattens() > 0.0) & (high > select(STRONG_SHOCK.x, SLOW_SHOCK.x, findsSlowShocks() > 0.0) * low)) {
    let sound = soundSpeedOf(centre);
    let found = compressionOf(
      cell, densityOf(centre), velocityOf(centre), sound, vec2f(low, high),
      risesOf(0u, centre, neighbours), risesOf(1u, centre, neighbours), risesOf(2u, centre, neighbours),
    );
    let strong = rampBetween(STRONG_SHOCK * low, high) * rampBetween(vec2f(0.0, FULL_SQUEEZE * sound), found.inflow);
    return hasSlopes(cell) * (1.0 - max(strong, findsSlowShocks() * found.slowShock));
  }
  return hasSlopes(cell);
}

// A flux that keeps shear layers sharp lets a shock break into jets (Quirk 1994), so there it gives way to HLL.
// This says how surely an edge lies in one, as the ratio of its two pressures goes through `ratios`.
fn shockShare(ratios: vec2f, left: f32, right: f32) -> f32 {
  return rampBetween(ratios * max(min(left, right), 0.0), max(left, right));
}
