// Toro, Spruce and Speares (1994): HLL with the contact restored, so that contacts and shear layers stay sharp.
fn hllc(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State {
  // The mass that each outer wave sweeps up per time.
  let leftMass = left.density * (left.velocity.x - slowest);
  let rightMass = right.density * (fastest - right.velocity.x);
  // The contact's speed and pressure, as departures.
  let l = left.departure;
  let r = right.departure;
  let speed = (pinned(l.w - r.w) + (leftMass * l.y + rightMass * r.y)) / (leftMass + rightMass);
  let pressure = 0.5 * ((l.w + leftMass * (l.y - speed)) + (r.w + rightMass * (speed - r.y)));
  let contact = left.drift.x + speed;
  let work = pressure * State(0.0, 1.0, 0.0, contact) + backgroundCarriedBy(speed, left.drift);

  // The edge lies upwind of the contact. If it is upwind of the outer wave too, this gives the plain flux.
  let fromLeft = contact >= 0.0;
  let upwind = Gas(
    select(right.density, left.density, fromLeft),
    select(right.velocity, left.velocity, fromLeft),
    select(right.pressure, left.pressure, fromLeft),
    select(r, l, fromLeft),
    left.drift,
  );
  let wave = select(max(fastest, 0.0), min(slowest, 0.0), fromLeft);
  let perSpread = 1.0 / (contact - wave);
  return (contact * perSpread) * fluxPast(upwind, wave) - (wave * perSpread) * work;
}
