// For a rate that has been written to the field with that role. The compiler keeps the running maximum in a register.
fn reportStoredRate(rate: f32) {
  reportRate(rate);
}
