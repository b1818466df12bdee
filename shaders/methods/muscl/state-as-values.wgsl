// An equation that reconstructs its conserved quantities needs no values of their own.

fn valuesIn(copy: u32, cell: u32) -> Values {
  return toValues(cell, state[copy * STATE_COPY + cell], State());
}

fn storeValues(copy: u32, cell: u32, u: Held) {}
