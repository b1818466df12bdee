export type Box = [x0: number, y0: number, x1: number, y1: number];

/** The smallest box round some x and y, in turn. */
export function boxOf(points: ArrayLike<number>): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    if (points[i] < box[i & 1]) box[i & 1] = points[i];
    if (points[i] > box[2 + (i & 1)]) box[2 + (i & 1)] = points[i];
  }
  return box;
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** The box round the image of a box, whose sides a map may bend. */
export function mappedBox([x0, y0, x1, y1]: Box, map: (x: number, y: number) => number[]): Box {
  const shares = Array.from({ length: 17 }, (_, i) => i / 16);
  return boxOf(shares.flatMap((s) => shares.flatMap((t) => map(x0 + s * (x1 - x0), y0 + t * (y1 - y0)))));
}
