// A quotient that is zero where there is nothing to divide by, as when a right-hand side vanishes.
fn ratio(a: f32, b: f32) -> f32 {
  let isUsable = abs(b) > 1e-36;
  return select(0.0, a / select(1.0, b, isUsable), isUsable);
}
