// Tracers ride on the mean of the step's two divergence-free fluxes, in explicit substeps that keep their bounds.

// The entries of `substeps`.
const SUBSTEPS_DUE = 0u;
const SUBSTEPS_DONE = 1u;

fn outflowOf(cell: u32, k: u32) -> f32 {
  return orientation(cell, k) * massFluxes[edgeOf(cell, k)];
}

fn courantOf(cell: u32, dt: f32) -> f32 {
  var outflow = 0.0;
  for (var k = 0u; k < SIDES; k++) { outflow += max(outflowOf(cell, k), 0.0); }
  return dt * inverseArea(cell) * outflow;
}

fn substep() -> f32 {
  return ratio(stage.dt, substeps[SUBSTEPS_DUE]);
}

fn openTracers(cell: u32) {
  var size = 0.0;
  for (var i = 0u; i < TRACERS; i++) {
    let value = before(cell, FIRST_TRACER + i);
    tracers[i * STRIDE + cell] = value;
    size = max(size, abs(value));
    for (var k = 0u; k < SIDES; k++) {
      if (neighbourOf(cell, k) == STRIDE) { size = max(size, abs(givenTracer(i, edgeOf(cell, k), 0.0))); }
    }
  }
  tracerTerms[cell] = vec2f(courantOf(cell, stage.dt), size);
}

// With nothing to carry, none is due.
fn countSubsteps(only: u32) {
  let due = select(0.0, ceil(tracerMaxima[0].x / TRACER_COURANT), tracerMaxima[0].y > 0.0);
  substeps[SUBSTEPS_DUE] = due;
  substeps[SUBSTEPS_DONE] = 0.0;
  if (due > MOST_SUBSTEPS) { reportFailure(TRACER_FAULT); }
}

// An edge takes its upwind cell's plane at the middle of the substep. That must lie within the range round the cell,
// and so must what stays behind.
fn reconstructTracers(cell: u32) {
  if (substeps[SUBSTEPS_DUE] == 0.0) { return; }
  let courant = max(courantOf(cell, substep()), 1e-6);
  let room = max(1.0 - courant, 0.0) / courant;
  let drift = 0.5 * substep() * vec2f(before(cell, VELOCITY), before(cell, VELOCITY + 1u));
  for (var i = 0u; i < TRACERS; i++) {
    let own = tracers[i * STRIDE + cell];
    var slope = vec2f();
    var range = vec2f();
    for (var k = 0u; k < SIDES; k++) {
      let jump = tracers[i * STRIDE + neighbourOrSelf(cell, k)] - own;
      slope += jump * vec2f(slopeX(cell, k), slopeY(cell, k));
      range = vec2f(min(range.x, jump), max(range.y, jump));
    }
    for (var k = 0u; k < SIDES; k++) {
      let edge = edgeOf(cell, k);
      let rise = clamp(dot(slope, offsetOf(cell, k) - drift), max(range.x, -room * range.y), min(range.y, -room * range.x));
      if (outflowOf(cell, k) > 0.0) {
        edgeTracers[i * DIAMOND_STRIDE + edge] = own + rise;
      } else if (neighbourOf(cell, k) == STRIDE) {
        edgeTracers[i * DIAMOND_STRIDE + edge] = givenTracer(i, edge, own);
      }
    }
  }
}

// Written with differences, so that the bounds do not depend on the solver's tolerance.
fn advanceTracers(cell: u32) {
  if (cell == 0u) { substeps[SUBSTEPS_DONE] += 1.0; }
  if (substeps[SUBSTEPS_DUE] == 0.0) { return; }
  for (var i = 0u; i < TRACERS; i++) {
    let own = tracers[i * STRIDE + cell];
    var loss = 0.0;
    for (var k = 0u; k < SIDES; k++) { loss += outflowOf(cell, k) * (edgeTracers[i * DIAMOND_STRIDE + edgeOf(cell, k)] - own); }
    let value = own - substep() * inverseArea(cell) * loss;
    tracers[i * STRIDE + cell] = select(value, 0.0, abs(value) < 1e-27);
  }
}

fn recordTracers(entry: u32) {
  if (substeps[SUBSTEPS_DUE] == 0.0) { return; }
  for (var i = 0u; i < TRACERS; i++) {
    let flux = fluxAt(entry) * edgeTracers[i * DIAMOND_STRIDE + entryEdges[entry]];
    record(entry, FIRST_TRACER + i, flux, 1.0 / substeps[SUBSTEPS_DUE]);
  }
}

fn tracersHaveArrived() -> bool {
  return !(substeps[SUBSTEPS_DONE] < substeps[SUBSTEPS_DUE] && substeps[SUBSTEPS_DUE] <= MOST_SUBSTEPS);
}
