import type { GasLimits } from '../gas/half-step.ts';
import {
  DEEPEST_DIP,
  DENSITY,
  type Parts,
  positiveFactor,
  REMAINDER_SHARE,
  remainderOf,
  remainderValue,
  SIDE_SHARE,
  shrink,
} from '../gas/shares.ts';

const PRESSURE = (values: Float64Array): number => values[3];

/**
 * Shrinks the rises until density and pressure are positive on each side and in the cell's remainder.
 * Returns whether it had to.
 */
export function keepGasPositive(gamma: number, parts: Parts): boolean {
  const { centre, sides, weights } = parts;
  const thinned = shrink(0, positiveFactor(parts, DENSITY), parts);
  const eased = shrink(3, positiveFactor(parts, PRESSURE), parts);

  // Moving with the cell, all kinetic energy of the parts comes out of the remainder's heat.
  const { density, momentum } = remainderOf(parts);
  let kinetic = (REMAINDER_SHARE * momentum ** 2) / (2 * density);
  for (let k = 0; k < sides.length; k++) {
    const side = sides[k];
    kinetic +=
      (SIDE_SHARE * weights[k] * side[0] * ((side[1] - centre[1]) ** 2 + (side[2] - centre[2]) ** 2)) / 2;
  }
  const pressure = remainderValue(parts, PRESSURE);
  const factor = Math.sqrt((DEEPEST_DIP * REMAINDER_SHARE * pressure) / (gamma - 1) / kinetic);
  shrink(1, factor, parts);
  return shrink(2, factor, parts) || thinned || eased;
}

/** The same for a whole step. */
export function limitsOf(gamma: () => number): GasLimits {
  return {
    positive: [
      { field: 0, of: DENSITY, slope: 1 },
      { field: 3, of: PRESSURE, slope: 1 },
    ],
    mostStirring: (centre, staying) =>
      (2 * DEEPEST_DIP * staying * PRESSURE(centre)) / ((gamma() - 1) * DENSITY(centre)),
  };
}
