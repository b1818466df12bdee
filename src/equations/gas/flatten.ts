// The twin of shaders/equations/gas/flatten.wgsl: slopes fade in strong shocks.
import * as z from 'zod';
import type { Interval } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { compressionOf, ramp, SLOW_SHOCK } from '../shocks.ts';
import type { GasLaw } from './law.ts';
import { shrink } from './shares.ts';

const STRONG_SHOCK: Interval = [1.3, 2.3];
const FULL_SQUEEZE = 1 / 30;

export const flattenKey = z
  .boolean()
  .optional()
  .describe('Whether slopes fade in strong or slow shocks, which keeps them quiet; true by default.');

export function flattenShock(
  mesh: Mesh,
  law: GasLaw,
  findsSlowShocks: boolean,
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
  if (high <= (findsSlowShocks ? SLOW_SHOCK : STRONG_SHOCK)[0] * low) return;
  const sound = law.soundSpeed(centre);
  const fluid = { centre, neighbours, velocityAt: 1, jumpsAt: 0, density: centre[0], sound };
  const { inflow, slowShock } = compressionOf(mesh, cell, { ...fluid, pressures: [low, high] });
  const lost = Math.max(
    ramp(STRONG_SHOCK, high, low) * ramp([0, FULL_SQUEEZE], inflow, sound),
    findsSlowShocks ? slowShock : 0,
  );
  for (let field = 0; field < centre.length; field++) shrink(field, 1 - lost, { centre, sides });
}

/** How surely an edge with these two pressures lies in a shock, from 0 to 1. */
export function shockShare(ratios: Interval, left: number, right: number): number {
  return ramp(ratios, Math.max(left, right), Math.max(Math.min(left, right), 0));
}
