// HLLC where the pressure is level, as it is across a contact or a shear layer, and HLL in shocks.
fn hybrid(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State {
  let sharp = hllc(left, right, slowest, fastest);
  let share = shockShare(left.pressure, right.pressure);
  if (share > 0.0) {
    return (1.0 - share) * sharp + share * hll(left, right, slowest, fastest);
  }
  return sharp;
}
