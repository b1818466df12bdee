// Values that differ from the state are worked out once for each stage, and stored. Those of ghost cells stay zero.

fn valuesIn(copy: u32, cell: u32) -> Values {
  return values[copy * VALUES_COPY + cell];
}

fn storeValues(copy: u32, cell: u32, u: Held) {
  values[copy * VALUES_COPY + cell] = toValues(cell, u.leading, u.remainder);
}

fn refreshValues(cell: u32) {
  storeValues(stage.start, cell, heldIn(stage.start, cell));
}
