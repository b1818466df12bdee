// Both cells of an edge work its flux out from the leading side, so it need not be antisymmetric.

fn sideFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let other = neighbourOf(cell, k);
  let follows = (other < cell) | ((other == cell) & (sideAcross(cell, k) < k));
  var left: Values;
  var right: Values;
  for (var field = 0u; field < VALUE_COUNT; field++) {
    left[field] = select(inner[field], outer[field], follows);
    right[field] = select(outer[field], inner[field], follows);
  }
  let flux = edgeFlux(min(cell, other), select(k, sideAcross(cell, k), follows), left, left, right);
  return Exchange(times(select(1.0, -1.0, follows), flux.amount), flux.speed);
}

fn fluxFromAcross(cell: u32, k: u32, inner: Values, outer: Values, flux: Exchange) -> Exchange {
  return Exchange(times(-1.0, flux.amount), flux.speed);
}
