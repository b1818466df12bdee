// Culverts carry water at once between two pools, each of which is a few cells round one of their ends.
// End 2i and end 2i + 1 belong to culvert i. src/equations/shallow-water/culverts.ts makes the tables.

struct Pool {
  level: f32,   // above the datum, weighted by volume
  area: f32,
  held: State,  // its volume, and its amounts of the tracers
}

struct Culvert {
  width: f32,
  height: f32,
  isRound: bool,
  barrels: f32,
  entranceLoss: f32,
  friction: f32,  // 2 g n² × length
  isOneWay: bool,
}

const CULVERT_WORDS = 9u;
// Of a sharp-edged opening under water.
const ORIFICE = 0.6;

fn amountsIn(v: Values) -> State {
  var u = stateOf(v[H], v[H] * velocityOf(v));
  for (var c = C; c < RECONSTRUCTED; c++) {
    u[c - 1u] = v[H] * v[c];
  }
  return u;
}

fn poolAt(end: u32, invert: f32) -> Pool {
  var pool: Pool;
  var moment = 0.0;
  for (var at = poolStarts[end]; at < poolStarts[end + 1u]; at++) {
    let cell = poolCells[at];
    let v = valuesOf(cell);
    let area = 1.0 / inverseArea(cell);
    pool.area += area;
    pool.held = sumOf(pool.held, times(area, amountsIn(v)));
    moment += area * v[H] * v[LEVEL];
  }
  pool.level = select(invert, moment / max(pool.held[0], TINY), isWet(pool.held[0] / pool.area));
  return pool;
}

// The area of the water in a barrel at this depth, and its wetted perimeter.
fn wettedAt(culvert: Culvert, depth: f32) -> vec2f {
  let share = saturate(depth / culvert.height);
  if (culvert.isRound) {
    let angle = 4.0 * arcsine(sqrt(share));
    return vec2f(0.125 * secondPower(culvert.height) * max(angle - sine(angle), 0.0), 0.5 * culvert.height * angle);
  }
  return vec2f(culvert.width * share * culvert.height, culvert.width * select(1.0, 2.0, share >= 1.0) + 2.0 * share * culvert.height);
}

// The least of what the inlet lets in and of what the barrel carries. Heights are above the inlet's invert.
fn culvertDischarge(culvert: Culvert, head: f32, tail: f32, outlet: f32) -> f32 {
  let D = culvert.height;
  let inlet = min((2.0 / 3.0) * head, D);
  let open = sqrt(2.0 * gravity() * (head - inlet) / (1.0 + culvert.entranceLoss));
  let drowned = ORIFICE * sqrt(2.0 * gravity() * max(head - 0.5 * D, 0.5 * D));
  let depth = min(max((2.0 / 3.0) * max(head - max(outlet, 0.0), 0.0), min(tail - outlet, head)), D);
  let barrel = wettedAt(culvert, depth);
  let losses = 1.0 + culvert.entranceLoss + culvert.friction * fourthPower(inverseCubeRoot(max(barrel.x / max(barrel.y, TINY), 1e-9)));
  let carried = barrel.x * sqrt(2.0 * gravity() * max(head - max(tail, outlet + depth), 0.0) / losses);
  return culvert.barrels * min(wettedAt(culvert, inlet).x * min(open, drowned), carried);
}

// What one end of a culvert gives to a cell of its pool.
fn culvertGain(cell: u32, end: u32) -> Exchange {
  let at = CULVERT_WORDS * (end >> 1u);
  let culvert = Culvert(culverts[at], culverts[at + 1u], culverts[at + 2u] > 0.0, culverts[at + 3u], culverts[at + 4u], culverts[at + 5u], culverts[at + 6u] > 0.0);
  let inverts = vec2f(culverts[at + 7u], culverts[at + 8u]);
  var upper = poolAt(end & ~1u, inverts.x);
  var lower = poolAt(end | 1u, inverts.y);
  let runsBack = lower.level > upper.level;
  if (runsBack) {
    let first = upper;
    upper = lower;
    lower = first;
  }
  let inlet = select(inverts.x, inverts.y, runsBack);
  let outlet = select(inverts.y, inverts.x, runsBack);
  let wanted = culvertDischarge(culvert, max(upper.level - inlet, 0.0), lower.level - inlet, outlet - inlet);
  // A pool cannot be fed faster than by critical flow through its rim, and no step may take the two past level.
  let depth = upper.held[0] / upper.area;
  let fed = depth * sqrt(12.566371 * upper.area * gravity() * depth);
  let levelling = 0.5 * (upper.level - lower.level) * upper.area * lower.area / max((upper.area + lower.area) * stage.dt, TINY);
  let discharge = select(min(wanted, min(fed, levelling)), 0.0, runsBack & culvert.isOneWay);
  let draw = discharge / max(upper.held[0], TINY);
  if (((end & 1u) == 1u) == runsBack) {
    return Exchange(times(-draw, amountsIn(valuesOf(cell))), draw);
  }
  var brought = times(draw / lower.area, upper.held);
  brought[1] = 0.0;
  brought[2] = 0.0;
  return Exchange(brought, 0.0);
}

fn couplingGain(slot: u32) -> Exchange {
  var gain: Exchange;
  for (var at = slotStarts[slot]; at < slotStarts[slot + 1u]; at++) {
    let own = culvertGain(slotCells[slot], slotEnds[at]);
    gain = Exchange(sumOf(gain.amount, own.amount), gain.speed + own.speed);
  }
  return gain;
}
