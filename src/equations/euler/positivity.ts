import {
  DEEPEST_DIP,
  keepPositive,
  REMAINDER_SHARE,
  remainderOf,
  remainderValue,
  SIDE_SHARE,
  shrink,
} from '../gas/shares.ts';

/**
 * Shrinks the rises until density and pressure are positive on each side and in the cell's remainder.
 * Returns whether it had to.
 */
export function keepGasPositive(gamma: number, centre: Float64Array, sides: Float64Array[]): boolean {
  const thinned = keepPositive(0, centre, sides);
  const eased = keepPositive(3, centre, sides);

  // Moving with the cell, all kinetic energy of the four parts comes out of the remainder's heat.
  const { density, momentum } = remainderOf(centre, sides);
  let kinetic = (REMAINDER_SHARE * momentum ** 2) / (2 * density);
  for (const side of sides) {
    kinetic += (SIDE_SHARE * side[0] * ((side[1] - centre[1]) ** 2 + (side[2] - centre[2]) ** 2)) / 2;
  }
  const pressure = remainderValue(centre[3], sides[0][3], sides[1][3], sides[2][3]);
  const factor = Math.sqrt((DEEPEST_DIP * REMAINDER_SHARE * pressure) / (gamma - 1) / kinetic);
  shrink(1, factor, centre, sides);
  return shrink(2, factor, centre, sides) || thinned || eased;
}
