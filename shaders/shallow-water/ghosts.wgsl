// What the boundary types share.

// Water of this depth and velocity, on the same bed as `inner`. What enters brings the given tracer.
fn ghostOf(edge: u32, inner: Values, h: f32, velocity: vec2f, mark: f32) -> Values {
  var outer = inner;
  outer[H] = h;
  outer[LEVEL] += h - inner[H];
  outer[VX] = velocity.x;
  outer[VY] = velocity.y;
  if (HAS_TRACER) {
    outer[C] = select(inner[C], givenC(edge, inner[C]), dot(velocity, boundaryNormal(edge)) <= 0.0);
  }
  outer[CELL_DEPTH] = mark;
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

// The depth that a given level has over the bed under `inner`.
fn depthAtLevel(edge: u32, inner: Values) -> f32 {
  return max(inner[H] + ((givenLevel(edge) - inner[CELL_DEPTH]) - inner[LEVEL]), 0.0);
}

// The outward speed at depth h that keeps the outgoing invariant u + 2c. Inflow is at most critical.
fn speedAtDepth(inner: Values, outward: f32, h: f32) -> f32 {
  let c = sqrt(gravity() * h);
  return max(outward + 2.0 * (sqrt(gravity() * inner[H]) - c), -c);
}
