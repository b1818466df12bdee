// The cubic's means where the flow or the step varies: Gauss's rule along each side and in time. All is in the cell's
// own coordinates, which are the barycentric weights of its corners 1 and 2, less a third.

// The terms x, y, x², xy, y², x³, x²y, xy² and y³.
alias Cubic = array<f32, TERMS>;

const CORNERS = array(vec2f(-1.0 / 3.0, -1.0 / 3.0), vec2f(2.0 / 3.0, -1.0 / 3.0), vec2f(-1.0 / 3.0, 2.0 / 3.0));
// Gauss's two points lie this far from the middle of a unit interval.
const GAUSS = 0.28867513;

// Each word holds the weights of two cells in 16 bits. The last has their scale.
fn fittedCubic(cell: u32, jumps: array<f32, STENCIL>) -> Cubic {
  var cubic: Cubic;
  for (var term = 0u; term < TERMS; term++) {
    var sums = vec2f();
    for (var pair = 0u; pair < PAIRS; pair++) {
      let word = fitWord(cell, term * PAIRS + pair);
      sums += vec2f(f32(bitcast<i32>(word << 16u)) * jumps[2u * pair], f32(bitcast<i32>(word)) * jumps[2u * pair + 1u]);
    }
    cubic[term] = bitcast<f32>(fitWord(cell, TERMS * PAIRS)) * (sums.x + sums.y);
  }
  return cubic;
}

fn cubicAt(c: Cubic, p: vec2f) -> f32 {
  return p.x * (c[0] + p.x * (c[2] + c[5] * p.x + c[6] * p.y)) + p.y * (c[1] + c[3] * p.x + p.y * (c[4] + c[7] * p.x + c[8] * p.y));
}

fn cellMean(c: Cubic) -> f32 {
  return (c[2] + c[4] - 0.5 * c[3]) * (1.0 / 18.0) + (c[5] + c[8] - 0.5 * (c[6] + c[7])) * (1.0 / 135.0);
}

// The linear velocity that has the given normal part at both ends of each side (Brezzi, Douglas and Marini 1985).
// It is measured in the cell's coordinates per step.
struct Velocity {
  mean: vec2f,
  byX: vec2f,
  byY: vec2f,
}

fn velocityIn(cell: u32, flows: vec3f, tilts: vec3f) -> Velocity {
  let scale = -0.5 * stage.dt * inverseArea(cell);
  let starts = scale * (flows - tilts);
  let ends = scale * (flows + tilts);
  let first = vec2f(ends[2], starts[0]);
  let second = vec2f(-ends[0] - starts[1], ends[0]);
  let third = vec2f(starts[2], -ends[1] - starts[2]);
  return Velocity((first + second + third) * (1.0 / 3.0), second - first, third - first);
}

fn changeAlong(v: Velocity, offset: vec2f) -> vec2f {
  return offset.x * v.byX + offset.y * v.byY;
}

// The cubic's mean over the step, along the path that ends at p. The path is Taylor's, to second order.
fn meanOnPath(c: Cubic, v: Velocity, p: vec2f) -> f32 {
  let speed = v.mean + changeAlong(v, p);
  let bend = 0.5 * changeAlong(v, speed);
  let early = 0.5 - GAUSS;
  let late = 0.5 + GAUSS;
  return 0.5 * (cubicAt(c, p - early * (speed - early * bend)) + cubicAt(c, p - late * (speed - late * bend)));
}

fn sweptRises(cell: u32, jumps: array<f32, STENCIL>, flows: vec3f) -> vec3f {
  let cubic = fittedCubic(cell, jumps);
  let tilts = vec3f(flowTilt(cell, 0u), flowTilt(cell, 1u), flowTilt(cell, 2u));
  let v = velocityIn(cell, flows, tilts);
  var rises: vec3f;
  for (var k = 0u; k < SIDES; k++) {
    let tail = CORNERS[k];
    let head = CORNERS[(k + 1u) % 3u];
    let first = meanOnPath(cubic, v, 0.5 * (tail + head) - GAUSS * (head - tail));
    let second = meanOnPath(cubic, v, 0.5 * (tail + head) + GAUSS * (head - tail));
    // Each point counts as much as flows through it. Where the flow turns within the side, one may count alone.
    let lean = clamp(GAUSS * tilts[k] * sign(flows[k]) / max(abs(flows[k]), TINY), -0.5, 0.5);
    rises[k] = 0.5 * (first + second) + lean * (second - first) - cellMean(cubic);
  }
  return rises;
}
