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
  let rise = select(0.0, select(riseToDepth(edge, inner), riseToLevel(edge, inner), atLevel), holdsDepth);
  let following = own + select(0.0, speedAfterRise(inner, outward, rise) - outward, holdsDepth) * normal;
  let velocity = select(vec2f(givenVx(edge, following.x), givenVy(edge, following.y)), own, free);
  let gain = select(select(1.0, FREE_OUTFLOW_GAIN, outward > 0.0), select(1.0, 0.0, atLevel), holdsDepth);
  if ((isRationed(edge) > 0.0) & (outward < 0.0)) {
    return rationedInflow(edge, inner);
  }
  return onSlope(edge, inner, ghostOf(edge, inner, rise, velocity), gain);
}

// How far a given depth lies above that of `inner`. Where the bed does not rise from the centroid to the face by
// more than the depth's rounding, that follows from levels alone.
fn riseToDepth(edge: u32, inner: Values) -> f32 {
  let cellDepth = initialDepth(edge) + inner[SURGE];
  let bedRise = inner[LEVEL] - pinned(inner[H] - cellDepth);
  let overFlat = (givenDeepening(edge) - inner[SURGE]) - inner[LEVEL];
  return max(overFlat + select(bedRise, 0.0, abs(bedRise) < 2.0 * LEVEL_ROUNDING * inner[H]), -inner[H]);
}

// On uneven ground, a copy of an inflow feeds itself and floods the domain from nowhere. So it is no deeper
// than at the start, nor than the water that the cell can pass on, and at most critical.
fn rationedInflow(edge: u32, inner: Values) -> Values {
  let normal = boundaryNormal(edge);
  let v = intoFrame(normal, velocityOf(inner));
  let h = clamp(inner[H] - sill(edge), 0.0, initialDepth(edge));
  var outer = ghostOf(edge, inner, 0.0, outOfFrame(normal, vec2f(max(v.x, -sqrt(gravity() * h)), v.y)));
  outer[H] = h;
  return outer;
}
