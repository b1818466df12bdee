// With no depth given, an outflow at a tenth of its normal speed already follows the bed in full.
const FREE_OUTFLOW_GAIN = 100.0;

// The given values, and the inner ones for the rest. Nothing is imposed on a supercritical outflow.
fn openBoundary(edge: u32, inner: Values) -> Values {
  let normal = boundaryNormal(edge);
  let own = velocityOf(inner);
  let outward = dot(own, normal);
  let free = outward > sqrt(gravity() * inner[H]);
  let atLevel = givesLevel(edge) > 0.0;
  let holdsDepth = (givesDepth(edge) > 0.0) & !free;
  let h = select(inner[H], select(max(givenH(edge, inner[H]), 0.0), depthAtLevel(edge, inner), atLevel), holdsDepth);
  let following = own + select(0.0, speedAtDepth(inner, outward, h) - outward, holdsDepth) * normal;
  let velocity = select(vec2f(givenVx(edge, following.x), givenVy(edge, following.y)), own, free);
  let gain = select(select(1.0, FREE_OUTFLOW_GAIN, outward > 0.0), select(1.0, 0.0, atLevel), holdsDepth);
  if ((isRationed(edge) > 0.0) & (outward < 0.0)) {
    return rationedInflow(edge, inner);
  }
  return onSlope(edge, inner, ghostOf(edge, inner, h, velocity, FREE_FLOW), gain);
}

// On uneven ground, a copy of an inflow feeds itself and floods the domain from nowhere. So it is no deeper
// than at the start, nor than the water that the cell can pass on, and at most critical.
fn rationedInflow(edge: u32, inner: Values) -> Values {
  let normal = boundaryNormal(edge);
  let v = intoFrame(normal, velocityOf(inner));
  let h = clamp(inner[H] - sill(edge), 0.0, initialDepth(edge));
  var outer = ghostOf(edge, inner, h, outOfFrame(normal, vec2f(max(v.x, -sqrt(gravity() * h)), v.y)), FREE_FLOW);
  outer[LEVEL] = inner[LEVEL];
  return outer;
}
