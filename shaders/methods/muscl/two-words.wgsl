// A state that is held in two words, about 48 bits. Changes far below the last place of the leading word
// then add up, however the state's size varies from cell to cell and through the run.

fn heldIn(copy: u32, cell: u32) -> Held {
  return Held(state[copy * STATE_COPY + cell], remainders[copy * REMAINDERS_COPY + cell]);
}

fn hold(copy: u32, cell: u32, u: Held) {
  state[copy * STATE_COPY + cell] = u.leading;
  remainders[copy * REMAINDERS_COPY + cell] = u.remainder;
}

// Dekker's sum (1971). It is exact if the change is the smaller, and good to its last place otherwise.
fn plus(u: Held, change: State) -> Held {
  var sum: Held;
  for (var i = 0u; i < COMPONENTS; i++) {
    let small = pinned(u.remainder[i] + pinned(change[i]));
    sum.leading[i] = pinned(u.leading[i] + small);
    sum.remainder[i] = small - pinned(sum.leading[i] - u.leading[i]);
  }
  return sum;
}

// One stage, as a correction to the start.
fn advanced(cell: u32, tendency: State) -> Held {
  let start = heldIn(baseCopy(), cell);
  let latest = heldIn(stage.latest, cell);
  var change: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    let sofar = pinned(latest.leading[i] - start.leading[i]) + pinned(latest.remainder[i] - start.remainder[i]);
    change[i] = correction(sofar, tendency[i]);
  }
  return plus(start, change);
}
