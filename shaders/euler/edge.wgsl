// Poses the Riemann problem in the edge's frame. The flux files solve it; each is written so that the
// cell across the edge, which sees left and right swapped, rounds its way to the opposite flux.

struct Gas {
  density: f32,
  velocity: vec2f,
  pressure: f32,
}

fn gasInFrame(normal: vec2f, v: Values) -> Gas {
  return Gas(v[0], intoFrame(normal, velocityOf(v)), v[3]);
}

fn conserved(gas: Gas) -> State {
  let momentum = gas.density * gas.velocity;
  return State(gas.density, momentum, gas.pressure * (1.0 / (gamma() - 1.0)) + 0.5 * dot(momentum, gas.velocity));
}

// The flux through a surface that moves at this speed.
fn fluxPast(gas: Gas, speed: f32) -> State {
  return (gas.velocity.x - speed) * conserved(gas) + gas.pressure * State(0.0, 1.0, 0.0, gas.velocity.x);
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let frame = frameOf(cell, k);
  let left = gasInFrame(frame.normal, inner);
  let right = gasInFrame(frame.normal, outer);
  // Davis's estimates of the outermost waves.
  let slowest = min(left.velocity.x - soundSpeedOf(inner), right.velocity.x - soundSpeedOf(outer));
  let fastest = max(left.velocity.x + soundSpeedOf(inner), right.velocity.x + soundSpeedOf(outer));
  let flux = frame.length * riemannFlux(left, right, slowest, fastest);
  return Exchange(State(flux.x, outOfFrame(frame.normal, flux.yz), flux.w), frame.length * max(-slowest, fastest));
}
