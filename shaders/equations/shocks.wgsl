// Finds slow shocks, in gases and in water. As one crosses a cell it sheds a wave (Roberts 1990), unless slopes
// fade through its whole profile, down to the tails. So that smooth flow keeps its slopes, all of these must hold.

// The pressures round the cell differ by these ratios. Lower ones make shocks quieter, and wider.
const SLOW_SHOCK = vec2f(1.005, 1.02);
// So do the densities, by these shares, which spares a liquid's sound.
const DENSITY_JUMP = vec2f(2e-4, 6e-4);
// The neighbours close in at this share of the speed at which a sound wave with that jump would move them.
const ACOUSTIC = vec2f(0.02, 0.06);
// This share of the change in velocity is compression, rather than shear or spin.
const HEAD_ON = vec2f(0.3, 0.5);
// Lines of equal density move at less than this share of the fastest wave's speed, which spares sound.
const SLOWNESS = vec2f(0.75, 0.95);
// The Mach number is below this, which spares oblique shocks.
const SUBSONIC = vec2f(0.8, 1.0);

struct Compression {
  inflow: f32,     // the mean speed at which the neighbours close in
  slowShock: f32,  // how surely the cell lies in a slow shock, from 0 to 1
}

// `denser`, `x` and `y` are the jumps in density and velocity to the neighbours.
fn compressionOf(cell: u32, density: f32, velocity: vec2f, sound: f32, pressures: vec2f, denser: Sides, x: Sides, y: Sides) -> Compression {
  var perimeter = 0.0;
  var inflow = 0.0;
  var stirring = 0.0;
  var massInflow = 0.0;
  var gradient = vec2f();
  for (var k = 0u; k < SIDES; k++) {
    let frame = frameOf(cell, k);
    let jump = vec2f(x[k], y[k]);
    let closing = -frame.length * dot(frame.normal, jump);
    perimeter += frame.length;
    inflow += closing;
    stirring += frame.length * length(jump);
    massInflow += (density + denser[k]) * closing;
    gradient += frame.length * denser[k] * frame.normal;
  }
  let speed = length(velocity);
  let fast = rampBetween(SLOWNESS * (length(gradient) * (speed + sound)), abs(massInflow - dot(gradient, velocity)));
  let jump = largestSize(denser);
  let strength = rampBetween(SLOW_SHOCK * pressures.x, pressures.y) * rampBetween(DENSITY_JUMP * density, jump)
    * rampBetween(ACOUSTIC * (sound * jump * perimeter), density * inflow) * rampBetween(HEAD_ON * stirring, inflow);
  return Compression(inflow / perimeter, strength * (1.0 - fast) * (1.0 - rampBetween(SUBSONIC * sound, speed)));
}
