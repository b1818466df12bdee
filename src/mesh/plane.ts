// Measures of points that are given by their indices in a list of x and y.

/** Twice the area of a triangle, positive if it turns anticlockwise. */
export function doubleArea(xy: Float64Array, a: number, b: number, c: number): number {
  const x = xy[2 * a];
  const y = xy[2 * a + 1];
  return (xy[2 * b] - x) * (xy[2 * c + 1] - y) - (xy[2 * c] - x) * (xy[2 * b + 1] - y);
}

export function squaredDistance(xy: Float64Array, a: number, b: number): number {
  return (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;
}
