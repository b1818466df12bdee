// Poses the Riemann problem in the edge's frame, and the flux files solve it. Every flux leaves out the
// background's, which sums to zero round a cell.

struct Gas {
  density: f32,
  velocity: vec2f,
  pressure: f32,
  // The same three as departures, and the background's velocity in this frame.
  departure: vec4f,
  drift: vec2f,
}

fn driftIn(normal: vec2f) -> vec2f {
  return select(vec2f(), intoFrame(normal, BACKGROUND_VELOCITY), HAS_BACKGROUND);
}

fn gasInFrame(normal: vec2f, v: Values) -> Gas {
  let velocity = intoFrame(normal, velocityDeparture(v));
  return Gas(densityOf(v), driftIn(normal) + velocity, pressureOf(v), vec4f(v[0], velocity, v[3]), driftIn(normal));
}

fn backgroundState(drift: vec2f) -> State {
  return State(BACKGROUND_DENSITY, BACKGROUND_DENSITY * drift, BACKGROUND_STATE.w);
}

// The departure of the conserved quantities.
fn conserved(gas: Gas) -> State {
  let d = gas.departure;
  let energy = d.w * (1.0 / (gamma() - 1.0)) + kineticDeparture(d.x, d.yz, gas.drift);
  return State(d.x, gas.density * d.yz, energy) + ofBackground(State(0.0, d.x * gas.drift, 0.0));
}

// What a departure in the normal velocity makes the background carry, the work of its pressure included.
fn backgroundCarriedBy(departure: f32, drift: vec2f) -> State {
  return ofBackground(departure * (backgroundState(drift) + State(0.0, 0.0, 0.0, BACKGROUND_PRESSURE)));
}

// The flux through a surface that moves at this speed, less the background's.
fn fluxPast(gas: Gas, speed: f32) -> State {
  let u = gas.velocity.x;
  return (u - speed) * conserved(gas) + gas.departure.w * State(0.0, 1.0, 0.0, u) + backgroundCarriedBy(gas.departure.y, gas.drift);
}

fn outOfEdge(frame: Frame, flux: State) -> State {
  let scaled = frame.length * flux;
  return State(scaled.x, outOfFrame(frame.normal, scaled.yz), scaled.w);
}

fn omittedFlux(cell: u32, k: u32, centre: Values) -> State {
  let frame = frameOf(cell, k);
  let drift = driftIn(frame.normal);
  return ofBackground(outOfEdge(frame, backgroundCarriedBy(drift.x, drift) + State(0.0, BACKGROUND_PRESSURE, 0.0, 0.0)));
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let frame = frameOf(cell, k);
  let left = gasInFrame(frame.normal, inner);
  let right = gasInFrame(frame.normal, outer);
  // Davis's estimates of the outermost waves.
  let slowest = min(left.velocity.x - soundSpeedOf(inner), right.velocity.x - soundSpeedOf(outer));
  let fastest = max(left.velocity.x + soundSpeedOf(inner), right.velocity.x + soundSpeedOf(outer));
  return Exchange(outOfEdge(frame, riemannFlux(left, right, slowest, fastest)), frame.length * max(-slowest, fastest));
}
