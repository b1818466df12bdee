// Minimises Σ (plane − jumps)² / freedom over the planes, normal · plane = 0, with each entry between
// zero and its `reach`. With a multiplier λ the minimum is clamp(jumps − λ freedom normal). The
// constraint is then piecewise linear and falling in λ, so its root lies between two of the six kinks.
fn nearestPlane(jumps: vec3f, normal: vec3f, freedom: vec3f, reach: vec3f) -> vec3f {
  let low = min(reach, vec3f());
  let high = max(reach, vec3f());
  let pull = freedom * normal;
  let kinks = array((jumps - high) / pull, (jumps - low) / pull);
  // Both ends of the bracket hold λ and the constraint's value there.
  var left = vec2f(smallest(kinks[0]), dot(normal, high));
  var right = vec2f(largest(kinks[1]), dot(normal, low));
  for (var end = 0u; end < 2u; end++) {
    for (var k = 0u; k < SIDES; k++) {
      let lambda = kinks[end][k];
      let kink = vec2f(lambda, dot(normal, clamp(jumps - lambda * pull, low, high)));
      left = select(left, kink, (kink.y > 0.0) & (lambda > left.x));
      right = select(right, kink, (kink.y <= 0.0) & (lambda < right.x));
    }
  }
  let root = left.x + (right.x - left.x) * (left.y / max(left.y - right.y, TINY));
  return clamp(jumps - root * pull, low, high);
}
