// HLL with Einfeldt's speeds, along the normal. Swapping the sides negates the volume exactly.

struct Crossing {
  volume: f32,
  momentum: f32,  // less the inner side's pressure, so that still water gives zero
  speed: f32,
}

fn hll(hL: f32, uL: f32, hR: f32, uR: f32) -> Crossing {
  let cL = sqrt(gravity() * hL);
  let cR = sqrt(gravity() * hR);
  let u = (cL * uL + cR * uR) / max(cL + cR, 1e-18);
  let c = sqrt(0.5 * gravity() * (hL + hR));
  let sL = min(min(select(0.0, uL - cL, hL > 0.0), u - c), 0.0);
  let sR = max(max(select(0.0, uR + cR, hR > 0.0), u + c), 0.0);
  let perSpread = 1.0 / max(sR - sL, 1e-18);
  let leaving = (sR * perSpread) * (hL * (uL - sL));
  let entering = (sL * perSpread) * (hR * (sR - uR));
  let pressure = (sL * perSpread) * (0.5 * gravity()) * ((hL - hR) * (hL + hR));
  return Crossing(leaving + entering, leaving * uL + entering * uR + pressure, max(sR, -sL));
}
