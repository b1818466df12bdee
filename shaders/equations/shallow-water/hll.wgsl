// HLL with Einfeldt's speeds, along the normal. Swapping the sides negates the volume exactly.

struct Crossing {
  volume: f32,
  momentum: f32,  // less the inner side's pressure, so that still water gives zero
  speed: f32,
}

// `rise` is hR − hL, with more digits than their difference has.
fn hll(hL: f32, uL: f32, hR: f32, uR: f32, rise: f32) -> Crossing {
  let cL = sqrt(gravity() * hL);
  let cR = sqrt(gravity() * hR);
  let u = (cL * uL + cR * uR) / max(cL + cR, 1e-18);
  let c = sqrt(0.5 * gravity() * (hL + hR));
  let sL = min(min(select(0.0, uL - cL, hL > 0.0), u - c), 0.0);
  let sR = max(max(select(0.0, uR + cR, hR > 0.0), u + c), 0.0);
  let perSpread = 1.0 / max(sR - sL, 1e-18);
  // In deep water the two sides' shares all but cancel, so the depth that they have in common is taken apart.
  let both = min(hL, hR);
  let toLeft = pinned(sR * perSpread);
  let toRight = pinned(-sL * perSpread);
  let through = both * (toLeft * uL + toRight * uR);
  let leaving = toLeft * (max(-rise, 0.0) * pinned(uL - sL));
  let entering = toRight * (max(rise, 0.0) * pinned(uR - sR));
  let carried = both * (toLeft * (uL * uL) + toRight * (uR * uR) + toLeft * sL * (uR - uL)) + leaving * uL + entering * uR;
  let pressure = toRight * (0.5 * gravity()) * (rise * (hL + hR));
  return Crossing(through + (leaving + entering), carried + pressure, max(sR, -sL));
}
