// Rusanov (1961): one state between two waves that both have the largest speed.
fn rusanov(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State {
  let speed = max(-slowest, fastest);
  return 0.5 * (fluxPast(left, -speed) + fluxPast(right, speed));
}
