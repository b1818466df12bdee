// The two cells of an edge may each leave out a part of the flux, so each has its own.

fn sideFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  return edgeFlux(cell, k, centre, inner, outer);
}

fn fluxFromAcross(cell: u32, k: u32, inner: Values, outer: Values, flux: Exchange) -> Exchange {
  let other = neighbourOf(cell, k);
  return edgeFlux(other, sideAcross(cell, k), centredInTime(other, valuesOf(other)), outer, inner);
}
