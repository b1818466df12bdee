// For a rate that has been written to the field with that role. The engine finds the largest in a launch of its own.
fn reportStoredRate(rate: f32) {}
