// The values are g and the cell's gradient, which is the same on all its sides.

// Where fronts meet, inflows draw on a cell as well as outflows. That shortens the safe step by this factor.
const INFLOW_FACTOR = select(2.0, 4.0 / 3.0, SIDES == 3u);

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  return Values(u[0], 0.0, 0.0);
}

fn adjustFaces(cell: u32, centre: Values, neighbours: SideValues, sides: SideValues) -> SideValues {
  var gradient = vec2f();
  for (var k = 0u; k < SIDES; k++) {
    gradient += vec2f(gradientWeightX(cell, k), gradientWeightY(cell, k)) * (neighbours[k][0] - centre[0]);
  }
  var adjusted = sides;
  for (var k = 0u; k < SIDES; k++) {
    adjusted[k] = Values(sides[k][0], gradient.x, gradient.y);
  }
  return adjusted;
}

// ∇g/|∇g| on an edge. It shrinks to zero, without a jump, where the two cells' gradients oppose each other.
fn direction(inner: Values, outer: Values) -> vec2f {
  let a = vec2f(inner[1], inner[2]);
  let b = vec2f(outer[1], outer[2]);
  // The square of a smaller gradient underflows.
  return (a + b) / max(sqrt(dot(a, a)) + sqrt(dot(b, b)), 1e-18);
}

// (4.14) in Therme (2015): upwind transport, less g times the divergence of the velocity.
fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let frame = frameOf(cell, k);
  let carried = flow(cell, k);
  let swept = frontSpeed(cell, k) * frame.length;
  let outward = carried + swept * dot(frame.normal, direction(inner, outer));
  let upwind = select(outer[0], inner[0], outward > 0.0);
  return Exchange(State(outward * (upwind - centre[0])), INFLOW_FACTOR * (abs(carried) + abs(swept)));
}
