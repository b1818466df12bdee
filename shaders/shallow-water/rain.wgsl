// Rain brings clean water at rest. Negative rain takes water as it is, and fades out in a thin film.
const FILM_DEPTHS = 100.0;

fn source(cell: u32, centre: Values) -> Exchange {
  let h = centre[H];
  let falling = max(rain(cell), 0.0);
  let draining = select(0.0, max(-rain(cell), 0.0) / max(h, FILM_DEPTHS * dryDepth()), isWet(h));
  let lost = draining * h;
  // Dry ground has no waves yet to limit the step.
  let rate = draining + select(wettingRate(cell), 0.0, isWet(h));
  return Exchange(stateOf(falling - lost, -lost * velocityOf(centre), -lost * centre[C]), rate);
}
