import type { Mesh } from './mesh.ts';

/** The cell that a side belongs to. */
export function cellOf(side: number): number {
  return (side / 3) | 0;
}

/** The next side anticlockwise in the same cell; it starts where `side` ends. */
export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** The side before this one. Its index is also that of the corner that faces this one. */
export function previousSide(side: number): number {
  return side % 3 === 0 ? side + 2 : side - 1;
}

/** The outward normal of a side times its length: its x (axis 0) or y (axis 1). */
export function scaledNormal({ points, corners }: Mesh, side: number, axis: 0 | 1): number {
  const from = 2 * corners[side];
  const to = 2 * corners[nextSide(side)];
  return axis === 0 ? points[to + 1] - points[from + 1] : points[from] - points[to];
}

export function sideLength(mesh: Mesh, side: number): number {
  return Math.sqrt(scaledNormal(mesh, side, 0) ** 2 + scaledNormal(mesh, side, 1) ** 2);
}

export function midpoint({ points, corners }: Mesh, side: number, axis: 0 | 1): number {
  return (points[2 * corners[side] + axis] + points[2 * corners[nextSide(side)] + axis]) / 2;
}

/** Of the two sides of an edge, the one that speaks for both, so that they get equal values. */
export function leadingSide({ twins }: Mesh, side: number): number {
  return twins[side] >= 0 && twins[side] < side ? twins[side] : side;
}

/** The cotangent of the angle at a corner of an anticlockwise cell. */
export function cotangentAt(
  { points, corners }: { points: Float64Array; corners: Uint32Array },
  corner: number,
): number {
  const apex = 2 * corners[corner];
  const a = 2 * corners[nextSide(corner)];
  const b = 2 * corners[previousSide(corner)];
  const ax = points[a] - points[apex];
  const ay = points[a + 1] - points[apex + 1];
  const bx = points[b] - points[apex];
  const by = points[b + 1] - points[apex + 1];
  return (ax * bx + ay * by) / (ax * by - ay * bx);
}
