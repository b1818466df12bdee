// The hydrostatic reconstruction of Audusse et al. (2004), with the force of Chen and Noelle (2017) where water falls over
// a step. Each term is a multiple of a velocity or of a difference of levels.

// How far the levels at an edge may disagree with those of its cells, as a share of the depth. Less flattens more
// slopes on a curved bed; more lets films pond on rough ground.
const LEVEL_SLACK = 0.25;
// The share of its momentum that water loses to a step in its way. More slows a flood over rough ground.
const IMPACT_LOSS = 0.1;

// Damps a jump in the speed along an edge. Without a little, eddies over an uneven bed slowly grow out of
// rounding. A large jump gets HLL's half of the wave speed, or a hydraulic jump would break up into jets.
fn shearStress(h: f32, slip: f32) -> f32 {
  let c = sqrt(gravity() * h);
  return h * slip * min(0.1 * c + 20.0 * abs(slip), 0.5 * c);
}

struct Passage {
  crossing: Crossing,
  contact: f32,  // the depth over which the two sides rub against each other
}

fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
  let frame = frameOf(cell, k);
  let vL = intoFrame(frame.normal, velocityOf(inner));
  let vR = intoFrame(frame.normal, velocityOf(outer));
  let isInner = !NEAR_BOUNDARY || twinOf(cell, k) < BOUNDARY_FACES;

  // On rough ground two slopes can cross and dam a film. Both are flattened until the jump in level lies
  // between that of the cells and that of a continuous bed.
  let cellJump = select(0.0, levelJump(cell, k, inner, outer), isInner);
  let sloped = outer[LEVEL] - inner[LEVEL];
  let continuous = (outer[H] - inner[H]) - cellJump;
  let slack = LEVEL_SLACK * min(inner[H], outer[H]);
  let allowed = clamp(sloped, min(continuous, 0.0) - slack, max(continuous, 0.0) + slack);
  let crossed = (allowed != sloped) & isInner;
  let jump = cellJump + select(sloped, allowed, crossed);
  let rise = inner[LEVEL] * select(1.0, allowed / select(1.0, sloped, crossed), crossed);

  // The depths above the higher of the two beds.
  let hL = clamp(outer[H] - jump, 0.0, inner[H]);
  let hR = clamp(inner[H] + jump, 0.0, outer[H]);
  let open = hll(hL, vL.x, hR, vR.x, clamp(jump, -inner[H], outer[H]));
  // Water that drops off an upright step gains no speed before it has left.
  let fall = (1.0 - abruptness(cell, k)) * inner[H] * min(inner[H] + jump, 0.0);
  // Water that runs into a step is slowed by it; or else a puddle would gather speed for ever.
  let blocked = inner[H] - hL;
  let towards = max(vL.x, 0.0) * (blocked / max(inner[H], dryDepth()));
  let impact = IMPACT_LOSS * blocked * towards * vL.x;
  var crossing = Crossing(open.volume, open.momentum + gravity() * fall + impact, max(open.speed, towards));
  var alongEdge = vec2f(vL.y, vR.y);
  if (abruptness(cell, k) > 0.0) {
    alongEdge = alongStep(abruptness(cell, k), vec2f(inner[H], outer[H]), alongEdge);
    crossing = overStep(crossing, abruptness(cell, k), inner[H], vL.x, outer[H], vR.x, jump);
  }
  let passage = overLevee(cell, k, Passage(crossing, min(hL, hR)), inner, outer, vec2f(vL.x, vR.x));
  crossing = passage.crossing;
  var volume = crossing.volume;
  // A wall passes nothing, and a given discharge passes exactly. Elsewhere the Riemann problem decides.
  if (!isInner) {
    let edge = twinOf(cell, k) - BOUNDARY_FACES;
    volume = select(select(volume, outer[H] * vR.x, givesDischarge(edge) > 0.0), 0.0, isWall(edge) > 0.0);
  }
  let slope = 0.5 * (inner[H] + centre[H]) * rise;

  let leaves = volume > 0.0;
  let along = volume * select(alongEdge.y, alongEdge.x, leaves) + shearStress(passage.contact, alongEdge.x - alongEdge.y);
  let momentum = outOfFrame(frame.normal, vec2f(crossing.momentum + gravity() * slope, along));
  var amount = stateOf(volume, momentum);
  for (var c = C; c < RECONSTRUCTED; c++) {
    amount[c - 1u] = volume * select(outer[c], inner[c], leaves);
  }
  // A film may run into deeper water faster than Einfeldt's waves. A step at the first-order limit has no room for that.
  let speed = select(crossing.speed, max(crossing.speed, abs(vL.x)), isSwept() > 0.0);
  return Exchange(times(frame.length, amount), frame.length * speed);
}
