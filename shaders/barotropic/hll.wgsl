// HLL for the mass and the normal momentum. The mass carries the tangential velocity of its own side.

// Keeps the two waves apart where there is neither sound nor motion.
const SLOWEST_WAVE = 1e-15;

// The flux of mass and normal momentum through a surface that moves at this speed.
fn fluxPast(v: Values, normalVelocity: f32, speed: f32) -> vec2f {
  let mass = v[0] * (normalVelocity - speed);
  return vec2f(mass, mass * normalVelocity + pressureOf(v));
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let frame = frameOf(cell, k);
  let left = intoFrame(frame.normal, velocityOf(inner));
  let right = intoFrame(frame.normal, velocityOf(outer));
  // Waves that outrun colliding streams by this much leave half of the room between them free.
  let lead = 2.0 * (left.x - right.x) / (roomOf(inner) + roomOf(outer));
  let low = min(min(left.x - max(soundSpeedOf(inner), lead), right.x - soundSpeedOf(outer)), -SLOWEST_WAVE);
  let high = max(max(right.x + max(soundSpeedOf(outer), lead), left.x + soundSpeedOf(inner)), SLOWEST_WAVE);
  let perSpread = frame.length / (high - low);
  let flux = (high * perSpread) * fluxPast(inner, left.x, low) - (low * perSpread) * fluxPast(outer, right.x, high);
  let momentum = vec2f(flux.y, flux.x * select(right.y, left.y, flux.x > 0.0));

  // The step must not use up the cell's room: the inward wave takes some, and so does a converging slope.
  let crowding = (left.x - low) * roomOf(inner) + (dot(frame.normal, velocityOf(centre)) - left.x);
  let speed = max(max(-low, high), crowding / roomOf(centre));
  return Exchange(State(flux.x, outOfFrame(frame.normal, momentum)), frame.length * speed);
}
