// The given value lies outside if any wave from it comes in, and the flux takes from it just those.
fn openBoundary(edge: u32, inner: Values) -> Values {
  let beyond = givenU(edge, inner[0]);
  let normal = vec2f(boundaryNormalX(edge), boundaryNormalY(edge));
  return Values(select(inner[0], beyond, speedsAlong(normal, wavesBetween(inner[0], beyond)).x < 0.0));
}

// Nothing passes a wall, so its ghost only shapes the slope.
fn wallBoundary(edge: u32, inner: Values) -> Values {
  return inner;
}
