import Flatbush from 'flatbush';

/** Visits the points within `reach` of the segment from point a to point b, which may be one point. */
export type NearbyPoints = (a: number, b: number, reach: number, visit: (point: number) => void) => void;

/** Searches some of a mesh's points. They are visited in the order of their indices. */
export function nearbyPoints(xy: Float64Array, points: Uint32Array): NearbyPoints {
  if (points.length === 0) return () => undefined;
  const index = new Flatbush(points.length);
  for (const point of points) index.add(xy[2 * point], xy[2 * point + 1]);
  index.finish();
  return (a, b, reach, visit) => {
    const [x, y] = [xy[2 * a], xy[2 * a + 1]];
    const [dx, dy] = [xy[2 * b] - x, xy[2 * b + 1] - y];
    const isNear = (item: number): boolean => {
      const [px, py] = [xy[2 * points[item]] - x, xy[2 * points[item] + 1] - y];
      const share = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
      return (px - share * dx) ** 2 + (py - share * dy) ** 2 <= reach ** 2;
    };
    const [left, bottom] = [x + Math.min(dx, 0) - reach, y + Math.min(dy, 0) - reach];
    const [right, top] = [x + Math.max(dx, 0) + reach, y + Math.max(dy, 0) + reach];
    for (const item of index.search(left, bottom, right, top, isNear).sort((p, q) => p - q))
      visit(points[item]);
  };
}
