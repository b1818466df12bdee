// The twin of shaders/equations/gas/shares.wgsl: a cell as a share for each side, and a remainder.

/** A third of the default Courant number: the most of a cell that can leave by one side in a stage. */
export const SIDE_SHARE = 0.3;
export const REMAINDER_SHARE = 1 - 3 * SIDE_SHARE;
/** A part may fall short of the cell's own value by this fraction of it. */
export const DEEPEST_DIP = 0.9;

/** The value in the remainder that gives the cell its mean, when the sides have the values a, b and c. */
export function remainderValue(own: number, a: number, b: number, c: number): number {
  return (own - SIDE_SHARE * (a + b + c)) / REMAINDER_SHARE;
}

/** The factor in [0, 1] on the rises to a, b and c that keeps all four parts positive. */
export function positiveFactor(own: number, a: number, b: number, c: number): number {
  const dip = own - Math.min(a, b, c, remainderValue(own, a, b, c));
  return dip > DEEPEST_DIP * own ? (DEEPEST_DIP * own) / dip : 1;
}

/** Multiplies the rises of one field by a factor. Returns whether that changed them. */
export function shrink(field: number, factor: number, centre: Float64Array, sides: Float64Array[]): boolean {
  if (!(factor < 1)) return false;
  for (const side of sides) side[field] = centre[field] + factor * (side[field] - centre[field]);
  return true;
}

export function keepPositive(field: number, centre: Float64Array, sides: Float64Array[]): boolean {
  const factor = positiveFactor(centre[field], sides[0][field], sides[1][field], sides[2][field]);
  return shrink(field, factor, centre, sides);
}

/** The remainder's density, and the size of its momentum as seen by someone who moves with the cell. */
export function remainderOf(
  centre: Float64Array,
  sides: Float64Array[],
): { density: number; momentum: number } {
  let [x, y] = [0, 0];
  for (const side of sides) {
    x += side[0] * (side[1] - centre[1]);
    y += side[0] * (side[2] - centre[2]);
  }
  return {
    density: remainderValue(centre[0], sides[0][0], sides[1][0], sides[2][0]),
    momentum: (SIDE_SHARE / REMAINDER_SHARE) * Math.sqrt(x * x + y * y),
  };
}
