// Gas at rest expands without loss to the speed at which it enters, at right angles and at most sonically.
// Gas that leaves meets the total pressure.
fn fromReservoir(edge: u32, inner: Values, plain: Values) -> Values {
  if (isReservoir(edge) == 0.0) {
    return plain;
  }
  let normal = boundaryNormal(edge);
  let outward = dot(velocityOf(inner), normal);
  // The gas constant times the total temperature.
  let heat = reservoirHeat(edge, 1.0);
  let speed = clamp(-outward, 0.0, sqrt(2.0 * gamma() / (gamma() + 1.0) * heat));
  let exponent = gamma() / (gamma() - 1.0);
  let cooled = 0.5 * speed * speed / (exponent * heat);
  // 1 − (1 − cooled)^exponent, by its series where the difference would have few digits.
  let series = exponent * cooled * (1.0 - 0.5 * (exponent - 1.0) * cooled * (1.0 - (exponent - 2.0) * cooled * (1.0 / 3.0)));
  let drop = select(1.0 - power(1.0 - cooled, exponent), series, exponent * cooled < 0.01);
  let p = totalPressure(edge, 0.0) - (BACKGROUND_PRESSURE + totalPressure(edge, 0.0)) * drop;
  if (outward > 0.0) {
    return Values(inner[0], inner[1], inner[2], p);
  }
  let velocity = -speed * normal - BACKGROUND_VELOCITY;
  return Values((BACKGROUND_PRESSURE + p) / (heat * (1.0 - cooled)) - BACKGROUND_DENSITY, velocity.x, velocity.y, p);
}
