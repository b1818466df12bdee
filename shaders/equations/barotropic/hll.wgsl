// HLL for the mass and the normal momentum. The mass carries the tangential velocity of its own side,
// and only in shocks is shear damped.

// Keeps the two waves apart where there is neither sound nor motion.
const SLOWEST_WAVE = 1e-15;
// Lower ratios of pressures would damp vortices too; higher ones let slow shocks ring.
const EDGE_IN_SHOCK = vec2f(1.02, 1.1);

// Through a surface that moves at this speed: the flux of mass, less the background's; and that of the
// departure in the normal velocity, which is `own`.
fn fluxPast(v: Values, own: f32, drift: f32, speed: f32) -> vec2f {
  let relative = (drift + own) - speed;
  let mass = v[0] * relative + select(0.0, BACKGROUND_DENSITY * own, HAS_BACKGROUND);
  return vec2f(mass, densityOf(v) * relative * own + pressureRise(v[0]));
}

fn omittedFlux(cell: u32, k: u32, centre: Values) -> State {
  let normal = vec2f(normalX(cell, k), normalY(cell, k));
  return ofBackground(dot(normal, BACKGROUND_VELOCITY) * BACKGROUND_STATE + State(0.0, BACKGROUND_PRESSURE * normal));
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let frame = frameOf(cell, k);
  let drift = select(0.0, dot(frame.normal, BACKGROUND_VELOCITY), HAS_BACKGROUND);
  let left = intoFrame(frame.normal, velocityDeparture(inner));
  let right = intoFrame(frame.normal, velocityDeparture(outer));
  // Waves that outrun colliding streams by this much leave half of the room between them free.
  let lead = 2.0 * (left.x - right.x) / (roomOf(inner) + roomOf(outer));
  let low = min(drift + min(left.x - max(soundSpeedOf(inner), lead), right.x - soundSpeedOf(outer)), -SLOWEST_WAVE);
  let high = max(drift + max(right.x + max(soundSpeedOf(outer), lead), left.x + soundSpeedOf(inner)), SLOWEST_WAVE);
  let perSpread = frame.length / (high - low);
  let flux = (high * perSpread) * fluxPast(inner, left.x, drift, low) - (low * perSpread) * fluxPast(outer, right.x, drift, high);
  let mass = flux.x + select(0.0, BACKGROUND_DENSITY * drift * frame.length, HAS_BACKGROUND);
  let shear = perSpread * high * low * min(densityOf(inner), densityOf(outer)) * (right.y - left.y);
  let along = mass * select(right.y, left.y, mass > 0.0) + shockShare(EDGE_IN_SHOCK, pressureOf(inner), pressureOf(outer)) * shear;
  let momentum = outOfFrame(frame.normal, vec2f(flux.y, along));

  // The step must not use up the cell's room: the inward wave takes some, and so does a converging slope.
  let crowding = (drift + left.x - low) * roomOf(inner) + (dot(frame.normal, velocityDeparture(centre)) - left.x);
  let speed = max(max(-low, high), crowding / roomOf(centre));
  return Exchange(State(flux.x, momentum) + ofBackground(State(0.0, flux.x * BACKGROUND_VELOCITY)), frame.length * speed);
}
