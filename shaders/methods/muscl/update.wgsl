// The finite volume update, (4) of Buffard and Clain (2010). Each cell gathers its fluxes, so nothing is written twice.

// A state of more than four components is an array, on which WGSL has no arithmetic.
fn sumOf(a: State, b: State) -> State {
  var sum: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    sum[i] = a[i] + b[i];
  }
  return sum;
}

fn times(factor: f32, u: State) -> State {
  var product: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    product[i] = factor * u[i];
  }
  return product;
}

// Smaller numbers lead to subnormal ones, which are slow on CPUs.
fn flushed(u: State) -> State {
  var kept: State;
  for (var i = 0u; i < COMPONENTS; i++) {
    kept[i] = select(u[i], 0.0, abs(u[i]) < NEGLIGIBLE[i]);
  }
  return kept;
}

// Below 2⁹⁹, judged by the bits because comparisons cannot be trusted to see NaN.
fn isTame(u: State) -> bool {
  var size = u[0];
  for (var i = 1u; i < COMPONENTS; i++) {
    size = abs(size) + abs(u[i]);
  }
  return (bitcast<u32>(size) & 0x7fffffffu) < 0x71000000u;
}

fn updateCell(cell: u32) {
  let latest = heldIn(stage.latest, cell);
  let before = toValues(cell, latest.leading, latest.remainder);
  let centre = centredInTime(cell, before);
  var across: array<u32, SIDES>;
  var outflows: array<State, SIDES>;
  var speeds: Sides;
  var net: State;
  var farthest = 0u;
  for (var k = 0u; k < SIDES; k++) {
    if (isSide(cell, k)) {
      across[k] = gatheredFace(cell, k);
      let flux = outflow(cell, k, across[k], centre);
      outflows[k] = flux.amount;
      speeds[k] = flux.speed;
      net = sumOf(net, flux.amount);
      farthest = max(farthest, across[k]);
    }
  }
  var tendency = times(-inverseArea(cell), net);
  var rate = inverseArea(cell) * outflowBound(cell, speeds);
  if (HAS_SOURCE) {
    let gain = withCoupling(cell, source(cell, centre));
    let left = advanced(cell, sumOf(tendency, gain.amount)).leading;
    let added = sumOf(gain.amount, times(-1.0, sink(cell, stage.weight * stage.dt, left)));
    tendency = sumOf(tendency, added);
    rate += gain.speed;
    enterSource(cell, sumOf(added, omittedSource(cell)));
  }

  let result = finished(cell, before, advanced(cell, tendency));
  let next = Held(flushed(result.leading), flushed(result.remainder));
  hold(1u - stage.start, cell, next);
  storeValues(1u - stage.start, cell, next);

  if (NEAR_BOUNDARY && farthest >= BOUNDARY_FACES) {
    for (var k = 0u; k < SIDES; k++) {
      if (across[k] >= BOUNDARY_FACES) {
        enterInflow(across[k] - BOUNDARY_FACES, times(-1.0, sumOf(outflows[k], omittedFlux(cell, k, centre))));
      }
    }
  }
  if (NEAR_BOUNDARY) {
    enterSections(cell, outflows, centre);
  }
  if (!(isTame(result.leading) & isPhysical(next.leading))) {
    reportFailure(cell);
  }
  // Only the state at the start of a step is sure to be kept.
  if (stage.latest == baseCopy()) {
    recordPeaks(cell, before);
  }
  recordRate(cell, rate);
}
