// The flux of Harten, Lax and van Leer (1983), with speeds that bound f′ over all the states between the two sides. DOMAIN, `withTurns` and
// `expectedBox` come from an analysis of the flux before the run.

// The least and greatest of each component of f′ over some states.
struct Box {
  low: vec2f,
  high: vec2f,
}

// Rounding may take a state just past the end of the flux's domain.
fn admitted(u: f32) -> f32 {
  return clamp(u, DOMAIN.x, DOMAIN.y);
}

// A component of f′ has an extremum at the state `turn`.
fn withTurn(box: Box, states: vec2f, turn: f32, velocity: vec2f) -> Box {
  let met = select(box.low, velocity, (states.x <= turn) & (turn <= states.y));
  return Box(min(box.low, met), max(box.high, met));
}

fn wavesBetween(a: f32, b: f32) -> Box {
  let states = vec2f(admitted(min(a, b)), admitted(max(a, b)));
  let first = vec2f(velocityX(states.x), velocityY(states.x));
  let last = vec2f(velocityX(states.y), velocityY(states.y));
  return withTurns(Box(min(first, last), max(first, last)), states);
}

// The slowest and the fastest wave along a normal.
fn speedsAlong(normal: vec2f, box: Box) -> vec2f {
  let least = min(normal * box.low, normal * box.high);
  let most = max(normal * box.low, normal * box.high);
  return vec2f(least.x + least.y, most.x + most.y);
}

fn fluxAlong(normal: vec2f, u: f32) -> f32 {
  return pinned(dot(normal, vec2f(fluxX(admitted(u)), fluxY(admitted(u)))));
}

// The cell's own flux sums to zero over its sides, but not in f32, where a plateau would drift.
fn omittedFlux(cell: u32, k: u32, centre: Values) -> State {
  let normal = vec2f(normalX(cell, k), normalY(cell, k));
  return State(fluxAlong(normal, centre[0]) + dot(normal, BACKGROUND_FLUX));
}

// Written so that the cell across the edge rounds its way to the opposite `amount`.
fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let normal = passes(cell, k) * vec2f(normalX(cell, k), normalY(cell, k));
  let speeds = speedsAlong(normal, wavesBetween(inner[0], outer[0]));
  let slowest = min(speeds.x, 0.0);
  let fastest = max(speeds.y, 0.0);
  let spread = max(fastest - slowest, TINY);
  let lean = (fastest + slowest) / spread;
  let own = fluxAlong(normal, inner[0]);
  let other = fluxAlong(normal, outer[0]);
  let hll = 0.5 * ((own + other) + lean * (own - other)) + slowest * fastest / spread * (outer[0] - inner[0]);
  let amount = select(hll, select(other, own, lean > 0.0), (slowest == 0.0) != (fastest == 0.0));
  let ofCentre = fluxAlong(vec2f(normalX(cell, k), normalY(cell, k)), centre[0]);
  return Exchange(State(amount - ofCentre), max(fastest, speedsAlong(normal, expectedBox()).y));
}
