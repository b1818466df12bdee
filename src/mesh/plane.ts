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

/** The angle by which a ring of points turns to the left at its corner k. */
export function turnAt(xy: Float64Array, ring: number[], k: number): number {
  const [a, b, c] = [ring.at(k - 1) as number, ring[k], ring[(k + 1) % ring.length]];
  const onwards =
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c] - xy[2 * b]) +
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c + 1] - xy[2 * b + 1]);
  return Math.atan2(doubleArea(xy, a, b, c), onwards);
}

/** A corner that turns by less than this angle lies on a straight side, up to the rounding of a file. */
export const STRAIGHT = 4e-3;

/** The triangles of a convex ring, which may have corners on its straight sides. None of them is flat. */
export function splitConvex(xy: Float64Array, corners: number[]): number[] {
  const [ring, triangles] = [[...corners], [] as number[]];
  while (ring.length > 3) {
    const isStraight = ring.map((_, k) => Math.abs(turnAt(xy, ring, k)) < STRAIGHT);
    // Cutting off a corner beside a straight one leaves the rest an area.
    const beside = ring.findIndex((_, k) => !isStraight[k] && isStraight[(k + 1) % ring.length]);
    const ear = Math.max(beside, 0);
    triangles.push(ring[ear], ring[(ear + 1) % ring.length], ring.at(ear - 1) as number);
    ring.splice(ear, 1);
  }
  return [...triangles, ...ring];
}
