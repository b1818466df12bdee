// A state that is held in two words, about 48 bits. Changes far below the last place of the leading word
// then add up, however the state's size varies from cell to cell and through the run.

fn heldIn(copy: u32, cell: u32) -> Held {
  return Held(state[copy * STATE_COPY + cell], remainders[copy * STRIDE + cell]);
}

fn hold(copy: u32, cell: u32, u: Held) {
  state[copy * STATE_COPY + cell] = u.leading;
  remainders[copy * STRIDE + cell] = u.remainder;
}

// Dekker's sum (1971). It is exact if the change is the smaller, and good to its last place otherwise.
fn plus(u: Held, change: State) -> Held {
  let small = pinnedState(u.remainder + pinnedState(change));
  let sum = pinnedState(u.leading + small);
  return Held(sum, small - pinnedState(sum - u.leading));
}

// One stage in the Shu–Osher form, as a correction to the start.
fn advanced(cell: u32, tendency: State) -> Held {
  let start = heldIn(stage.start, cell);
  let latest = heldIn(stage.latest, cell);
  let sofar = pinnedState(latest.leading - start.leading) + pinnedState(latest.remainder - start.remainder);
  return plus(start, stage.weight * (sofar + stage.dt * tendency));
}
