// All cells take the same step.

fn presentValues(cell: u32) -> Values {
  return valuesOf(cell);
}

fn recordRate(cell: u32, rate: f32) {
  if (ADAPTIVE) {
    rates[cell] = rate;
    reportStoredRate(rate);
  }
}
