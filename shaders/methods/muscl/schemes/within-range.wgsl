// The factor of Barth and Jespersen (1989), in [0, 1], that brings every rise into [low, high], where low ≤ 0 ≤ high.
fn factorWithinRange(rises: Sides, low: f32, high: f32) -> f32 {
  return min(high / max(max(largest(rises), high), TINY), low / min(min(smallest(rises), low), -TINY));
}
