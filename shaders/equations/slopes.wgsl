// Derivatives in a cell by Green's theorem, from the rises to its sides. Each is times the cell's area.

fn scaledNormal(cell: u32, k: u32) -> vec2f {
  return vec2f(normalX(cell, k), normalY(cell, k));
}

fn gradientOf(cell: u32, rises: Sides) -> vec2f {
  var sum = vec2f();
  for (var k = 0u; k < SIDES; k++) {
    sum += rises[k] * scaledNormal(cell, k);
  }
  return sum;
}

// By side: the flow of a uniform velocity. Its product with a field's rises gives v · ∇ of the field.
fn flowsOf(cell: u32, velocity: vec2f) -> Sides {
  var flows: Sides;
  for (var k = 0u; k < SIDES; k++) {
    flows[k] = dot(velocity, scaledNormal(cell, k));
  }
  return flows;
}
