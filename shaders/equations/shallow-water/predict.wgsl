// Half a step forward in depth, velocity and tracers, for MUSCL–Hancock. A cell that might lose all its water falls
// back to its own velocity and tracers, and offers less depth. Every term vanishes in still water.

// The fall back begins when the sides might take this share of the water. Less flattens fast flow at the default
// Courant number; more makes the switch abrupt.
const SAFE_DRAUGHT = 0.95;
// They never get more than this share, even from a film that has just been wetted and is faster than the step allowed for.
const LARGEST_DRAUGHT = 0.99;

// How much drag, dt g n² |v| / h^(4/3), slows water in the time dt.
fn dragOn(cell: u32, dt: f32, h: f32, velocity: vec2f) -> f32 {
  return dt * roughness(cell) * length(velocity) * shallowness(h);
}

// The changes in half a step. Friction is implicit, so that it balances the slope however thin the water.
fn changeOf(cell: u32, centre: Values, sides: SideValues) -> Values {
  let h = centre[H];
  let half = 0.5 * stage.dt * inverseArea(cell);
  let flows = flowsOf(cell, velocityOf(centre));
  var change: Values;
  for (var field = VX; field < RECONSTRUCTED; field++) {
    change[field] = -half * dotSides(flows, risesOf(field, centre, sides));
  }
  let expansion = gradientOf(cell, risesOf(VX, centre, sides)).x + gradientOf(cell, risesOf(VY, centre, sides)).y;
  change[H] = -half * (dotSides(flows, risesOf(H, centre, sides)) + h * expansion);
  var acceleration = velocityOf(change) - half * gravity() * gradientOf(cell, risesOf(LEVEL, centre, sides));
  if (HAS_SOURCE) {
    let gain = source(cell, centre).amount;
    var standing = stateOf(h, vec2f());
    if (HAS_SOIL) {
      standing[SOAKED] = centre[VALUE_COUNT - 1u];
    }
    change[H] += 0.5 * stage.dt * (gain[0] - sink(cell, select(0.0, stage.dt, HAS_SOIL), standing)[0]);
    acceleration += (0.5 * stage.dt / h) * vec2f(gain[1], gain[2]) - broughtBySources(cell, centre)[0] * velocityOf(centre);
  }
  if (roughness(cell) > 0.0) {
    let free = velocityOf(centre) + acceleration;
    let drag = dragOn(cell, 0.5 * stage.dt, h, free);
    acceleration -= drag * secondPower(1.0 / (0.5 + sqrt(0.25 + drag))) * free;
  }
  change[VX] = acceleration.x;
  change[VY] = acceleration.y;
  return change;
}

// What half a step's sources bring, for each unit of the water that there is then.
fn broughtBySources(cell: u32, centre: Values) -> State {
  var brought = State();
  if (HAS_SOURCE) {
    brought = times(0.5 * stage.dt, source(cell, centre).amount);
    let water = max(centre[H] + brought[0], dryDepth());
    for (var i = 0u; i < COMPONENTS; i++) {
      brought[i] /= water;
    }
  }
  return brought;
}

// By side: the most depth that it can take from the cell in the step. The water beyond may draw no faster than its
// velocity and its level differ from the cell's, and never faster than a wave runs out.
fn draughtsOf(cell: u32, seen: Neighbourhood, depths: Sides, x: Sides, y: Sides) -> Sides {
  let h = max(seen.centre[H], dryDepth());
  let celerity = sqrt(gravity() * h);
  let spread = velocityOf(seen.range.high) - velocityOf(seen.range.low);
  let drop = seen.range.high[LEVEL] - seen.range.low[LEVEL];
  var draughts: Sides;
  for (var k = 0u; k < SIDES; k++) {
    let normal = scaledNormal(cell, k);
    let flow = dot(velocityOf(seen.centre), normal) + max(dot(vec2f(x[k], y[k]), normal), 0.0);
    let wave = celerity * frameOf(cell, k).length;
    let free = depths[k] * (max(flow, 0.0) + 0.25 * wave * (1.0 + depths[k] * (1.0 / h)));
    let drawn = depths[k] * max(flow + dot(abs(normal), spread), 0.0) + 0.5 * (abs(flow) + wave) * drop;
    draughts[k] = stage.dt * inverseArea(cell) * min(free, drawn);
  }
  return draughts;
}

fn predictFaces(cell: u32, seen: Neighbourhood, sides: SideValues) -> Prediction {
  let centre = seen.centre;
  let h = centre[H];
  var prediction = Prediction(sides, Values());
  if (!isWet(h)) {
    return prediction;
  }
  let change = changeOf(cell, centre, sides);
  let deepening = shifted(change[H], risesOf(H, centre, sides));
  let positive = factorUpTo(h, -smallest(deepening));
  let x = scaled(positive, shifted(change[VX], risesOf(VX, centre, sides)));
  let y = scaled(positive, shifted(change[VY], risesOf(VY, centre, sides)));
  let draughts = draughtsOf(cell, seen, shifted(h, scaled(positive, deepening)), x, y);
  let left = h - total(draughts);
  // The surface keeps its slope, or a thin sheet would run down a staircase.
  let offered = factorUpTo(LARGEST_DRAUGHT * h, total(draughts));
  let safe = saturate(left * (1.0 / ((1.0 - SAFE_DRAUGHT) * h)));
  for (var k = 0u; k < SIDES; k++) {
    prediction.sides[k][H] = offered * max(h + positive * deepening[k], 0.0);
    prediction.sides[k][LEVEL] = positive * sides[k][LEVEL];
    prediction.sides[k][SURGE] += positive * change[H];
    prediction.sides[k][VX] = centre[VX] + safe * x[k];
    prediction.sides[k][VY] = centre[VY] + safe * y[k];
  }
  let shallowest = offered * max(h + positive * smallest(deepening), 0.0);
  prediction.change[H] = clamp(positive * change[H], -shallowest, shallowest);
  prediction.change[SURGE] = prediction.change[H];
  prediction.change[VX] = safe * positive * change[VX];
  prediction.change[VY] = safe * positive * change[VY];

  // Whichever sides take their draughts, the tracer that stays must be within the range.
  let staying = max(left - (1.0 - SAFE_DRAUGHT) * h, 0.0);
  let brought = broughtBySources(cell, centre);
  let undiluted = 1.0 - brought[0];
  for (var c = C; c < RECONSTRUCTED; c++) {
    let near = fieldAround(c, seen);
    let rises = clamped(shifted(change[c], risesOf(c, centre, sides)), near.low, near.high);
    let richer = -dotSides(draughts, clamped(rises, near.low, 0.0));
    let poorer = dotSides(draughts, clamped(rises, 0.0, near.high));
    let kept = scaled(min(factorUpTo(staying * near.high, richer), factorUpTo(-staying * near.low, poorer)), rises);
    for (var k = 0u; k < SIDES; k++) {
      prediction.sides[k][c] = undiluted * (centre[c] + kept[k]) + brought[c - 1u];
    }
    let room = undiluted * max(min(near.high - largest(kept), smallest(kept) - near.low), 0.0);
    prediction.change[c] = clamp(change[c], -room, room);
  }
  return prediction;
}

fn ownSpeed(cell: u32, k: u32, v: Values) -> f32 {
  let wave = sqrt(gravity() * v[H]) * frameOf(cell, k).length;
  return select(0.0, abs(dot(velocityOf(v), scaledNormal(cell, k))) + wave, isWet(v[H]));
}

// A cell that keeps less than these shares of its water is left with the forces that acted on all of it. Lower ones let
// the dregs race; higher ones would brake a real flow.
const DRAINED = vec2f(0.25, 0.5);

// The factor on a drained cell's momentum that holds it to the speed at which its water could have run out.
fn restraintOn(start: Values, u: State) -> f32 {
  let fastest = length(velocityOf(start)) + 2.0 * sqrt(gravity() * start[H]);
  let held = factorUpTo(fastest * max(u[0], 0.0), length(vec2f(u[1], u[2])));
  return held + (1.0 - held) * rampBetween(DRAINED * start[H], u[0]);
}

// Friction is taken partly at the start of the step and partly at its end: half and half where it is slight, which
// is second order, and all at the end where it is stiff.
fn finishStep(cell: u32, start: Values, held: Held) -> Held {
  var slowed = held;
  var early = 0.0;
  if (roughness(cell) > 0.0) {
    let drag = dragOn(cell, stage.dt, start[H], velocityOf(start));
    early = 0.5 / (1.0 + drag);
    // A cell that has all but drained has little momentum left to lose.
    slowed = plus(held, stateOf(0.0, -early * drag * min(start[H], 2.0 * max(held.leading[0], 0.0)) * velocityOf(start)));
  }
  if (held.leading[0] < DRAINED.y * start[H]) {
    let u = slowed.leading;
    slowed = plus(slowed, stateOf(0.0, (restraintOn(start, u) - 1.0) * vec2f(u[1], u[2])));
  }
  return finishStage(cell, (1.0 - early) * stage.dt, slowed);
}
