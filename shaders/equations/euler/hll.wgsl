// Harten, Lax and van Leer (1983): one state between the slowest wave and the fastest.
fn hll(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State {
  let low = min(slowest, 0.0);
  let high = max(fastest, 0.0);
  let perSpread = 1.0 / (high - low);
  return (high * perSpread) * fluxPast(left, low) - (low * perSpread) * fluxPast(right, high);
}
