// A levee is a thin wall along edges, and above its crest a broad weir.

fn isLevee(cell: u32, k: u32) -> bool {
  return leveeWidth(cell, k) > 0.0;
}

// The discharge per length of edge. Free flow is critical on the crest, and drowned flow obeys Bernoulli's law. The fall
// in that law is what is left once the discharge has sent a wave into each side, so equal levels cannot make it chatter.
// `meeting` is the discharge at which no fall would be left, and each unit less leaves `impedance` more.
fn weirDischarge(width: f32, head: f32, tail: f32, meeting: f32, impedance: f32) -> f32 {
  let critical = (2.0 / 3.0) * head;
  let ease = width * clamp(tail, critical, head) * sqrt(2.0 * gravity() * impedance);
  let drowned = 2.0 * meeting * ease / max(ease + sqrt(ease * ease + 4.0 * meeting), TINY);
  return min(width * critical * sqrt(gravity() * critical), drowned);
}

// Pairs hold the inner side and then the outer. `speeds` are along the outward normal.
fn overLevee(cell: u32, k: u32, plain: Passage, inner: Values, outer: Values, speeds: vec2f) -> Passage {
  if (!isLevee(cell, k)) {
    return plain;
  }
  let other = neighbourOf(cell, k);
  let initial = vec2f(initialLevel(cell), initialLevel(other));
  let levels = initial + vec2f(inner[SURGE], outer[SURGE]);
  let h = vec2f(inner[H], outer[H]);
  let over = clamp(levels - leveeCrest(cell, k), vec2f(), h);
  let c = sqrt(gravity() * max(max(h, over.yx), vec2f(dryDepth())));
  let q = h * speeds;
  let towards = max(vec2f(speeds.x, -speeds.y), vec2f());
  let approach = towards * towards * (0.5 / gravity());
  let fall = pinned(approach.x - approach.y) - levelJump(cell, k, inner, outer);
  let meeting = (pinned(pinned(c.y * q.x) + pinned(c.x * q.y)) + pinned(c.x * c.y) * fall) / (c.x + c.y);
  let leaves = meeting > 0.0;
  let head = over + min(approach, 0.5 * over);
  let size = weirDischarge(leveeWidth(cell, k), select(head.y, head.x, leaves), select(over.x, over.y, leaves), abs(meeting), (c.x + c.y) / (c.x * c.y));
  let volume = select(-size, size, leaves);

  // What comes over the crest arrives at least as deep as critical flow.
  let scaled = select(size, 0.0, leaves) * (1.0 / sqrt(gravity()));
  let rise = max((q.x - volume) / c.x, scaled * inverseCubeRoot(scaled) - h.x);
  let momentum = volume * select(volume / max(h.x + rise, dryDepth()), speeds.x, leaves) + gravity() * rise * (h.x + 0.5 * rise);
  let waves = abs(speeds) + c;
  let speed = select(0.0, max(waves.x, waves.y), h.x + h.y > 0.0);

  // A levee that sinks to the ground gives way to the plain flux.
  let beds = initial - vec2f(initialLeading(cell), initialLeading(other));
  let foot = max(beds.x, beds.y);
  let share = rampBetween(STEP_HEIGHT * max(max(levels.x, levels.y) - foot, 0.0), leveeCrest(cell, k) - foot);
  let open = plain.crossing;
  return Passage(
    Crossing((1.0 - share) * open.volume + share * volume, (1.0 - share) * open.momentum + share * momentum, max(open.speed, share * speed)),
    (1.0 - share) * plain.contact + share * min(over.x, over.y),
  );
}
