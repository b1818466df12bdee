// The values are g and the cell's gradient, which is the same on its three sides.

// Where fronts meet, two inflows and one outflow draw on a cell four times, not three.
const DRAW = 4.0 / 3.0;

fn toValues(cell: u32, u: State, remainder: State) -> Values {
  return Values(u, 0.0, 0.0);
}

fn adjustFaces(cell: u32, centre: Values, neighbours: array<Values, 3>, sides: array<Values, 3>) -> array<Values, 3> {
  var gradient = vec2f();
  for (var k = 0u; k < 3u; k++) {
    gradient += vec2f(gradientWeightX(cell, k), gradientWeightY(cell, k)) * (neighbours[k][0] - centre[0]);
  }
  var adjusted = sides;
  for (var k = 0u; k < 3u; k++) {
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
  return Exchange(outward * (upwind - centre[0]), DRAW * (abs(carried) + abs(swept)));
}
