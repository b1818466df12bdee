// Diffusion that keeps bounds, as Le Potier's nonlinear schemes do. After the tracers, each side has a second value for each: the
// cell's own estimate of ∂u/∂n times the side's length. That is a sum of its jumps with weights that are not
// negative, exact for linear fields.

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  var v: Values;
  for (var i = 0u; i < COMPONENTS; i++) {
    v[i] = u[i];
  }
  return v;
}

// The given value holds on the boundary itself, except where the flow leaves.
fn jumpToBoundary(i: u32, edge: u32, own: f32) -> f32 {
  return select(heldU(i, edge, own) - own, 0.0, boundaryFlow(edge) > leastOutflow(i, edge));
}

fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  var adjusted = sides;
  for (var i = 0u; i < COMPONENTS; i++) {
    var jumps = risesOf(i, centre, neighbours);
    for (var k = 0u; k < SIDES; k++) {
      if (neighbourOf(cell, k) >= STRIDE) {
        jumps[k] = jumpToBoundary(i, neighbourOf(cell, k) - STRIDE, centre[i]);
      }
    }
    for (var k = 0u; k < SIDES; k++) {
      var weights: Sides;
      for (var m = 0u; m < SIDES; m++) {
        weights[m] = jumpWeight(m, cell, k);
      }
      adjusted[k][COMPONENTS + i] = dotSides(weights, jumps);
    }
  }
  return adjusted;
}

// A ghost agrees with the cell's estimate; its normal points the other way.
fn mirrorImage(inner: Values) -> Values {
  var outer = inner;
  for (var i = 0u; i < COMPONENTS; i++) {
    outer[COMPONENTS + i] = -inner[COMPONENTS + i];
  }
  return outer;
}

// The mean of the two estimates, but between 0 and twice each, so nothing diffuses into a maximum.
fn agreedSlope(a: f32, b: f32) -> f32 {
  return clamp(0.5 * (a + b), min(2.0 * max(a, b), 0.0), max(2.0 * min(a, b), 0.0));
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  var moved = byFlow(cell, k, centre, inner, outer);
  for (var i = 0u; i < COMPONENTS; i++) {
    moved.amount[i] -= diffusivity(i, cell, k) * agreedSlope(inner[COMPONENTS + i], -outer[COMPONENTS + i]);
  }
  return moved;
}
