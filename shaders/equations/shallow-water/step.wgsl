// Flow over an upright step in the bed. Cutting the deep side down to the sill, as the hydrostatic reconstruction
// does, loses the discharge below it, and a weir then backs water up by far too much. Here the two sides' waves
// meet at one discharge and one total head, and neither side passes more than critical flow.

// As shares of the deep side's depth: the step's height from which this takes over, and the depth over the sill.
// Lower heights would take the roughness of a bed for weirs; higher ones leave low weirs backing water up.
const STEP_HEIGHT = vec2f(0.01, 0.05);
const OVERTOPPING = vec2f(0.0, 0.01);
// It gives way again at these Froude numbers, where no wave runs back into the deep side.
const STEP_FROUDE = vec2f(0.7, 1.0);

// `jump` is the rise of the surface from the left, which is the inner side, to the right.
fn overStep(plain: Crossing, abrupt: f32, hL: f32, uL: f32, hR: f32, uR: f32, jump: f32) -> Crossing {
  let height = jump - (hR - hL);
  let isDeep = height > 0.0;
  // Velocities and the discharge count towards the sill.
  let towards = select(-1.0, 1.0, isDeep);
  let deep = select(vec2f(hR, -uR), vec2f(hL, uL), isDeep);
  let sill = select(vec2f(hL, -uL), vec2f(hR, uR), isDeep);
  let over = max(sill.x - towards * jump, 0.0);
  let cDeep = sqrt(gravity() * max(deep.x, dryDepth()));
  let cSill = sqrt(gravity() * max(max(sill.x, over), dryDepth()));
  let qDeep = deep.x * deep.y;
  let qSill = sill.x * sill.y;

  // Bernoulli's law holds on the way up. On the way down, the jet's momentum decides what is recovered.
  let approach = secondPower(max(deep.y, 0.0)) * (0.5 / gravity());
  let head = -towards * jump + (approach - secondPower(max(sill.y, 0.0)) * (0.5 / gravity()));
  let meeting = (cSill * qDeep + cDeep * qSill + cDeep * cSill * head) / (cDeep + cSill);
  let cCritical = sqrt((2.0 / 3.0) * gravity() * (over + approach));
  let most = max(thirdPower(cCritical) * (1.0 / gravity()) * cDeep + cCritical * qDeep, 0.0) / (cDeep + cCritical);
  let cOwn = sqrt(gravity() * sill.x);
  let least = select(-thirdPower(max(2.0 * cOwn - sill.y, 0.0) * (1.0 / 3.0)) * (1.0 / gravity()), qSill, -sill.y > cOwn);
  let q = min(max(meeting, least), most);

  let scaled = abs(q) * (1.0 / sqrt(gravity()));
  let critical = scaled * inverseCubeRoot(scaled);
  let sillRise = max((q - qSill) / cSill, select(min(critical - sill.x, 0.0), critical - sill.x, q > 0.0));
  let jet = q / max(sill.x + sillRise, dryDepth());
  let rise = select(sillRise, max((qDeep - q) / cDeep, -deep.x), isDeep);
  let momentum = q * select(jet, deep.y, isDeep & (q > 0.0)) + gravity() * rise * (hL + 0.5 * rise);

  let share = abrupt * rampBetween(STEP_HEIGHT * deep.x, abs(height)) * rampBetween(OVERTOPPING * deep.x, over)
    * (1.0 - rampBetween(STEP_FROUDE * cDeep, abs(deep.y)));
  let speed = max(abs(deep.y) + cDeep, abs(sill.y) + cSill);
  return Crossing(
    plain.volume + share * (towards * q - plain.volume),
    plain.momentum + share * (momentum - plain.momentum),
    max(plain.speed, plain.speed + min(10.0 * share, 1.0) * (speed - plain.speed)),
  );
}

// The two sides' speeds along the edge. A mesh crosses a step in zigzags, so part of that speed is flow over the
// step, and grows as the water thins. The deep side's therefore moves towards the other's, as far as that explains.
fn alongStep(abrupt: f32, depths: vec2f, speeds: vec2f) -> vec2f {
  let thinned = speeds * (1.0 + abrupt * max(depths / max(depths.yx, vec2f(dryDepth())) - 1.0, vec2f()));
  return clamp(speeds.yx, min(speeds, thinned), max(speeds, thinned));
}
