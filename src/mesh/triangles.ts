// Sides and corners in a plain list of triangles, where side k of triangle i has the index 3i + k.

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
