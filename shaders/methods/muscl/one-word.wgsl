// A state that is held in one word, with dithered rounding.

fn heldIn(copy: u32, cell: u32) -> Held {
  return Held(state[copy * STATE_COPY + cell], State());
}

fn hold(copy: u32, cell: u32, u: Held) {
  state[copy * STATE_COPY + cell] = u.leading;
}

fn advanced(cell: u32, tendency: State) -> Held {
  return Held(staged(cell, heldIn(baseCopy(), cell).leading, heldIn(stage.latest, cell).leading, tendency), State());
}
