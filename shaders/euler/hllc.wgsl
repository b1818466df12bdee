// Toro, Spruce and Speares: HLL with the contact restored, so that contacts and shear layers stay sharp.
fn riemannFlux(left: Gas, right: Gas, slowest: f32, fastest: f32) -> State {
  // The mass that each outer wave sweeps up per time.
  let leftMass = left.density * (left.velocity.x - slowest);
  let rightMass = right.density * (fastest - right.velocity.x);
  let push = (left.pressure - right.pressure) + (leftMass * left.velocity.x + rightMass * right.velocity.x);
  let contact = push / (leftMass + rightMass);
  let leftPressure = left.pressure + leftMass * (left.velocity.x - contact);
  let rightPressure = right.pressure + rightMass * (contact - right.velocity.x);
  let work = 0.5 * (leftPressure + rightPressure) * State(0.0, 1.0, 0.0, contact);

  // The edge lies upwind of the contact. If it is upwind of the outer wave too, this gives the plain flux.
  let fromLeft = contact >= 0.0;
  let upwind = Gas(
    select(right.density, left.density, fromLeft),
    select(right.velocity, left.velocity, fromLeft),
    select(right.pressure, left.pressure, fromLeft),
  );
  let wave = select(max(fastest, 0.0), min(slowest, 0.0), fromLeft);
  let perSpread = 1.0 / (contact - wave);
  return (contact * perSpread) * fluxPast(upwind, wave) - (wave * perSpread) * work;
}
