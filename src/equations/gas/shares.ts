// The twin of shaders/equations/gas/shares.wgsl: a cell as a share for each side, and a remainder.

/** A third of the default Courant number: the most of a cell that can leave by a side of weight 1 in a stage. */
export const SIDE_SHARE = 0.3;
export const REMAINDER_SHARE = 1 - 3 * SIDE_SHARE;
/** A part may fall short of the cell's own value by this fraction of it. */
export const DEEPEST_DIP = 0.9;

/** The values of a cell and on its sides, and the sides' weights. */
export interface Parts {
  centre: Float64Array;
  sides: Float64Array[];
  weights: Float64Array;
}

export type Quantity = (values: Float64Array) => number;

export const DENSITY: Quantity = (values) => values[0];

/** The value in the remainder that gives the cell its mean. */
export function remainderValue({ centre, sides, weights }: Parts, of: Quantity): number {
  let sum = 0;
  for (let k = 0; k < sides.length; k++) sum += weights[k] * of(sides[k]);
  return (of(centre) - SIDE_SHARE * sum) / REMAINDER_SHARE;
}

/** The factor in [0, 1] on the rises that keeps a quantity positive in all the parts. */
export function positiveFactor(parts: Parts, of: Quantity): number {
  let least = remainderValue(parts, of);
  for (const side of parts.sides) least = Math.min(least, of(side));
  const own = of(parts.centre);
  return own - least > DEEPEST_DIP * own ? (DEEPEST_DIP * own) / (own - least) : 1;
}

/** Multiplies the rises of one field by a factor. Returns whether that changed them. */
export function shrink(field: number, factor: number, { centre, sides }: Omit<Parts, 'weights'>): boolean {
  if (!(factor < 1)) return false;
  for (const side of sides) side[field] = centre[field] + factor * (side[field] - centre[field]);
  return true;
}

/** The remainder's density, and the size of its momentum as seen by someone who moves with the cell. */
export function remainderOf(parts: Parts): { density: number; momentum: number } {
  const { centre, sides, weights } = parts;
  let [x, y] = [0, 0];
  for (let k = 0; k < sides.length; k++) {
    x += weights[k] * sides[k][0] * (sides[k][1] - centre[1]);
    y += weights[k] * sides[k][0] * (sides[k][2] - centre[2]);
  }
  return {
    density: remainderValue(parts, DENSITY),
    momentum: (SIDE_SHARE / REMAINDER_SHARE) * Math.sqrt(x * x + y * y),
  };
}
