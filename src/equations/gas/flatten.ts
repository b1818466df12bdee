// The twin of shaders/gas/flatten.wgsl: slopes fade in strong shocks.
import * as z from 'zod';
import type { Mesh } from '../../mesh/mesh.ts';
import { frameOf } from '../normals.ts';
import type { GasLaw } from './law.ts';
import { shrink } from './shares.ts';

const SHOCK_ONSET = 1.3;
const FULL_SQUEEZE = 1 / 30;

export const flattenKey = z
  .boolean()
  .optional()
  .describe('Whether slopes fade in strong shocks, which keeps them quiet; true by default.');

export function flattenShock(
  mesh: Mesh,
  law: GasLaw,
  cell: number,
  centre: Float64Array,
  neighbours: Float64Array[],
  sides: Float64Array[],
): void {
  let low = law.pressure(centre);
  let high = low;
  for (const neighbour of neighbours) {
    low = Math.max(0, Math.min(low, law.pressure(neighbour)));
    high = Math.max(high, law.pressure(neighbour));
  }
  if (high <= SHOCK_ONSET * low) return;
  let [inflow, perimeter] = [0, 0];
  for (let k = 0; k < 3; k++) {
    const { nx, ny, length } = frameOf(mesh, 3 * cell + k);
    inflow += length * (nx * (centre[1] - neighbours[k][1]) + ny * (centre[2] - neighbours[k][2]));
    perimeter += length;
  }
  if (inflow <= 0) return;
  const strength = Math.min(1, high / low - SHOCK_ONSET);
  const squeeze = Math.min(1, inflow / perimeter / law.soundSpeed(centre) / FULL_SQUEEZE);
  for (let field = 0; field < centre.length; field++) shrink(field, 1 - strength * squeeze, centre, sides);
}
