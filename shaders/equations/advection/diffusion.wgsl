// Diffusion that keeps bounds. The second value on each side is the cell's own estimate of ∂u/∂n times
// the side's length: a sum of its jumps with weights that are not negative, exact for linear fields.

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  return Values(u, 0.0);
}

// The given value holds on the boundary itself, except where the flow leaves.
fn jumpToBoundary(edge: u32, own: f32) -> f32 {
  return select(heldU(edge, own) - own, 0.0, boundaryFlow(edge) > leastOutflow(edge));
}

fn adjustFaces(cell: u32, centre: Values, neighbours: array<Values, 3>, sides: array<Values, 3>) -> array<Values, 3> {
  var jumps = vec3f(neighbours[0][0], neighbours[1][0], neighbours[2][0]) - centre[0];
  var adjusted = sides;
  for (var k = 0u; k < 3u; k++) {
    let across = links[k * STRIDE + cell];
    if (across >= STRIDE) {
      jumps[k] = jumpToBoundary(across - STRIDE, centre[0]);
    }
  }
  for (var k = 0u; k < 3u; k++) {
    adjusted[k][1] = dot(vec3f(jumpWeight0(cell, k), jumpWeight1(cell, k), jumpWeight2(cell, k)), jumps);
  }
  return adjusted;
}

// A ghost agrees with the cell's estimate; its normal points the other way.
fn beyond(u: f32, inner: Values) -> Values {
  return Values(u, -inner[1]);
}

// The mean of the two estimates, but between 0 and twice each, so nothing diffuses into a maximum.
fn agreedSlope(a: f32, b: f32) -> f32 {
  return clamp(0.5 * (a + b), min(2.0 * max(a, b), 0.0), max(2.0 * min(a, b), 0.0));
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let moved = byFlow(cell, k, centre[0], inner[0], outer[0]);
  return Exchange(moved.amount - diffusivity(cell, k) * agreedSlope(inner[1], -outer[1]), moved.speed);
}
