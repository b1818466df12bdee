// What a step leaves for the driver: each cell's state and rate, and the ledger. The method defines settled and isPhysical.
// The ledger's entries are laid out as src/methods/backend.ts says.

fn velocitiesRound(cell: u32) -> Ring {
  var u: Ring;
  for (var k = 0u; k < SIDES; k++) { u[k] = velocityAfter(edgeOf(cell, k)); }
  return u;
}

fn finishCell(cell: u32) {
  let u = velocitiesRound(cell);
  var mean = u[0];
  var crossing = 0.0;
  var sliding = 0.0;
  for (var k = 0u; k < SIDES; k++) {
    mean += shareOf(cell, k) * (u[k] - u[0]);
    crossing += abs(dot(normalOf(cell, k), u[k]));
    // A moving wall sets the step before the fluid has followed it.
    if (neighbourOf(cell, k) == STRIDE) { sliding = max(sliding, ratio(length(u[k]), length(normalOf(cell, k)))); }
  }
  let gradient = gradientOf(cell, u);
  gradients[cell] = gradient;
  var result = settled(cell);
  result[VELOCITY] = mean.x;
  result[VELOCITY + 1u] = mean.y;
  result[VORTICITY] = gradient.y - gradient.z;
  state[nextCopy() * STATE_COPY + cell] = result;
  var size = 0.0;
  for (var i = 0u; i < COMPONENTS; i++) { size += abs(result[i]); }
  if (!(isFiniteFloat(size) & (size < 1e29) & isPhysical(result))) { reportFailure(cell); }
  let rate = max(0.5 * inverseArea(cell) * crossing, sliding);
  rates[cell] = rate;
  reportStoredRate(rate);
}

// Inwards at a boundary, and out of its side at a section.
fn fluxAt(entry: u32) -> f32 {
  return entrySigns[entry] * massFluxes[entryEdges[entry]];
}

// Enters what passes at this rate for a share of the step.
fn record(entry: u32, place: u32, flux: f32, share: f32) {
  let at = nextCopy() * BOUNDARY_LEDGER_COPY + entry;
  boundaryLedger[at][place] += share * stage.dt * flux;
  if (entry >= BOUNDARY_EDGES) { boundaryLedger[at + SECTION_EDGES][place] += share * flux; }
}

fn openLedger(entry: u32) {
  boundaryLedger[nextCopy() * BOUNDARY_LEDGER_COPY + entry] = boundaryLedger[stage.start * BOUNDARY_LEDGER_COPY + entry];
  if (entry >= BOUNDARY_EDGES) { boundaryLedger[nextCopy() * BOUNDARY_LEDGER_COPY + entry + SECTION_EDGES] = State(); }
  record(entry, DENSITY, fluxAt(entry), 1.0);
}

// What a held edge's own momentum balance lacks. That is more accurate than a stress from the cell beside it.
fn recordForce(edge: u32) {
  let cell = cellAt(edge, 0u);
  let losses = lossesOf(cell, velocitiesRound(cell));
  var force = -inertiaOf(edge) * ((velocityAfter(edge) - velocityBefore(edge)) * perStep() + drag() * velocityAfter(edge));
  for (var k = 0u; k < SIDES; k++) {
    if (sideAt(edge, 0u) == k * STRIDE + cell) { force += pushOn(cell, k) - losses[k]; }
  }
  force += state[nextCopy() * STATE_COPY + cell][PRESSURE] * edgeNormal(edge);
  if (boundaryKind(edge) == SLIP) { force -= alongEdge(edge, force); }
  if (boundaryKind(edge) == FREE) { force = outerPressures[nextCopy() * OUTER_PRESSURES_COPY + edge] * edgeNormal(edge); }
  var entry = State();
  entry[VELOCITY] = force.x;
  entry[VELOCITY + 1u] = force.y;
  boundaryLedger[nextCopy() * BOUNDARY_LEDGER_COPY + BOUNDARY_EDGES + 2u * SECTION_EDGES + edge] = entry;
}

// The summary gives the iterations on cells alone.
fn gridCount() {
  countAdjustment();
}

fn momentumCount() {}
