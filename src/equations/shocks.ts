// The twin of shaders/equations/shocks.wgsl, which explains the test for a slow shock and its constants.
import type { Interval } from '../formula/expression.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { frameOf } from './normals.ts';

export const SLOW_SHOCK: Interval = [1.005, 1.02];
const DENSITY_JUMP: Interval = [2e-4, 6e-4];
const ACOUSTIC: Interval = [0.02, 0.06];
const HEAD_ON: Interval = [0.3, 0.5];
const SLOWNESS: Interval = [0.75, 0.95];
const SUBSONIC: Interval = [0.8, 1];

/** Rises from 0 to 1 as x / unit goes from one end to the other. */
export function ramp([from, to]: Interval, x: number, unit = 1): number {
  if (x <= from * unit) return 0;
  return x >= to * unit ? 1 : (x / unit - from) / (to - from);
}

/** A cell and its neighbours, whose values hold the velocity at `velocityAt` and the next place. */
export interface Fluid {
  centre: Float64Array;
  neighbours: Float64Array[];
  velocityAt: number;
  /** The place whose jumps are those of the density. */
  jumpsAt: number;
  density: number;
  sound: number;
  pressures: Interval;
}

export function compressionOf(mesh: Mesh, cell: number, fluid: Fluid): { inflow: number; slowShock: number } {
  const { centre, neighbours, velocityAt, jumpsAt, density, sound, pressures } = fluid;
  const [u, v] = [centre[velocityAt], centre[velocityAt + 1]];
  let [perimeter, inflow, stirring, massInflow, gradientX, gradientY, jump] = [0, 0, 0, 0, 0, 0, 0];
  for (let k = 0; k < neighbours.length; k++) {
    const { nx, ny, length } = frameOf(mesh, neighbours.length * cell + k);
    const [du, dv] = [neighbours[k][velocityAt] - u, neighbours[k][velocityAt + 1] - v];
    const denser = neighbours[k][jumpsAt] - centre[jumpsAt];
    jump = Math.max(jump, Math.abs(denser));
    perimeter += length;
    inflow -= length * (nx * du + ny * dv);
    stirring += length * Math.sqrt(du * du + dv * dv);
    massInflow -=
      length * (nx * (density * du + denser * (u + du)) + ny * (density * dv + denser * (v + dv)));
    gradientX += length * nx * denser;
    gradientY += length * ny * denser;
  }
  const speed = Math.sqrt(u * u + v * v);
  const fastest = Math.sqrt(gradientX ** 2 + gradientY ** 2) * (speed + sound);
  const slowShock =
    ramp(SLOW_SHOCK, pressures[1], pressures[0]) *
    ramp(DENSITY_JUMP, jump, density) *
    ramp(ACOUSTIC, (density * inflow) / perimeter, sound * jump) *
    ramp(HEAD_ON, inflow, stirring) *
    (1 - ramp(SLOWNESS, Math.abs(massInflow), fastest)) *
    (1 - ramp(SUBSONIC, speed, sound));
  return { inflow: inflow / perimeter, slowShock };
}
