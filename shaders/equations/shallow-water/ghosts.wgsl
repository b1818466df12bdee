// What the boundary types share.

// Water of this velocity that stands higher than `inner` by `rise`, on the same bed. What enters brings the given tracers.
fn ghostOf(edge: u32, inner: Values, rise: f32, velocity: vec2f) -> Values {
  var outer = inner;
  outer[H] += rise;
  outer[LEVEL] += rise;
  outer[VX] = velocity.x;
  outer[VY] = velocity.y;
  for (var c = C; c < RECONSTRUCTED; c++) {
    outer[c] = select(inner[c], givenC(c - C, edge, inner[c]), dot(velocity, boundaryNormal(edge)) <= 0.0);
  }
  return outer;
}

// Lets the surface go on sloping beyond the edge, by `gain` times the friction slope but no more than
// the bed does. A river then keeps its depth up to the boundary, and a lake stays level.
fn onSlope(edge: u32, inner: Values, outer: Values, gain: f32) -> Values {
  let v = velocityOf(inner);
  let loss = lossBeyond(edge) * length(v) * dot(v, boundaryNormal(edge)) * shallowness(inner[H]);
  let jump = clamp(-gain * loss, min(bedBeyond(edge), 0.0), max(bedBeyond(edge), 0.0));
  var sloping = outer;
  // On a face, the two cells' own slopes have covered part of the jump.
  sloping[LEVEL] += clamp(jump - 2.0 * inner[LEVEL], min(jump, 0.0), max(jump, 0.0));
  return sloping;
}

// How far a given level lies above `inner`; a level below the bed counts as on it.
fn riseToLevel(edge: u32, inner: Values) -> f32 {
  return max((givenLevel(edge) - inner[SURGE]) - inner[LEVEL], -inner[H]);
}

// The outward speed of water that stands higher by `rise` and keeps the outgoing invariant u + 2c. Inflow is at
// most critical.
fn speedAfterRise(inner: Values, outward: f32, rise: f32) -> f32 {
  let c = sqrt(gravity() * (inner[H] + rise));
  return max(outward - 2.0 * gravity() * rise / max(c + sqrt(gravity() * inner[H]), 1e-18), -c);
}
