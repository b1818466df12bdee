// Higher ratios leave the flow behind a bow shock unsteady; lower ones smear contacts that noise runs through.
const EDGE_IN_SHOCK = vec2f(1.0002, 1.002);

// HLLC where the pressure is level, as it is across a contact or a shear layer, and HLL in shocks.
fn hybrid(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State {
  let sharp = hllc(left, right, slowest, fastest);
  let share = shockShare(EDGE_IN_SHOCK, left.pressure, right.pressure);
  if (share > 0.0) {
    return (1.0 - share) * sharp + share * hll(left, right, slowest, fastest);
  }
  return sharp;
}
