/** What crosses an edge along its normal, per length and time. */
export interface Crossing {
  volume: number;
  momentum: number;
  speed: number;
}

/** The flux of Harten, Lax and van Leer with Einfeldt's speeds, for depths h and normal velocities u. */
export function hll(g: number, hL: number, uL: number, hR: number, uR: number): Crossing {
  if (hL + hR === 0) return { volume: 0, momentum: 0, speed: 0 };
  const cL = Math.sqrt(g * hL);
  const cR = Math.sqrt(g * hR);
  const u = (cL * uL + cR * uR) / (cL + cR);
  const c = Math.sqrt((g * (hL + hR)) / 2);
  const sL = Math.min(hL > 0 ? uL - cL : 0, u - c, 0);
  const sR = Math.max(hR > 0 ? uR + cR : 0, u + c, 0);
  const qL = hL * uL;
  const qR = hR * uR;
  const pushL = qL * uL + (g * hL * hL) / 2;
  const pushR = qR * uR + (g * hR * hR) / 2;
  return {
    volume: (sR * qL - sL * qR + sL * sR * (hR - hL)) / (sR - sL),
    momentum: (sR * pushL - sL * pushR + sL * sR * (qR - qL)) / (sR - sL),
    speed: Math.max(sR, -sL),
  };
}
