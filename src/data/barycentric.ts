import type { Mesh } from '../mesh/mesh.ts';
import { nextSide, sidesOf } from '../mesh/sides.ts';

type Triangles = Pick<Mesh, 'corners' | 'points'>;

/** The weight of a cell's corner k at a place: 1 at the corner, and 0 on the side that faces it. */
export function cornerWeight(
  { corners, points }: Triangles,
  cell: number,
  k: number,
  x: number,
  y: number,
): number {
  const apex = 2 * corners[3 * cell + k];
  const from = 2 * corners[3 * cell + ((k + 1) % 3)];
  const to = 2 * corners[3 * cell + ((k + 2) % 3)];
  const dx = points[to] - points[from];
  const dy = points[to + 1] - points[from + 1];
  const height = dx * (points[apex + 1] - points[from + 1]) - dy * (points[apex] - points[from]);
  return (dx * (y - points[from + 1]) - dy * (x - points[from])) / height;
}

/** A weight this small is rounding, even at a map offset: the place lies on a side. */
export const ON_SIDE = 1e-7;

/** Linear between values at the corners. On a side, the corner that faces it need not have a value. */
export function interpolate(
  triangles: Triangles,
  valueAt: (point: number) => number,
  cell: number,
  x: number,
  y: number,
): number {
  let [sum, total] = [0, 0];
  for (let k = 0; k < 3; k++) {
    const weight = cornerWeight(triangles, cell, k, x, y);
    if (weight <= ON_SIDE) continue;
    sum += weight * valueAt(triangles.corners[3 * cell + k]);
    total += weight;
  }
  return sum / total;
}

/** The side of a polygon whose triangle with the centroid holds a place, and the weights of its ends and of the centroid. */
export function sectorAt(
  mesh: Mesh,
  cell: number,
  x: number,
  y: number,
): { side: number; weights: number[] } {
  const { points, corners, centroids } = mesh;
  const [cx, cy] = centroids.subarray(2 * cell);
  const sectors = sidesOf(mesh, cell).map((side) => {
    const [a, b] = [2 * corners[side], 2 * corners[nextSide(mesh, side)]];
    const [ax, ay, bx, by] = [points[a] - cx, points[a + 1] - cy, points[b] - cx, points[b + 1] - cy];
    const area = ax * by - ay * bx;
    const [first, second] = [((x - cx) * by - (y - cy) * bx) / area, (ax * (y - cy) - ay * (x - cx)) / area];
    return { side, weights: [first, second, 1 - first - second] };
  });
  const depth = ({ weights }: (typeof sectors)[number]): number => Math.min(weights[0], weights[1]);
  return sectors.reduce((best, other) => (depth(other) > depth(best) ? other : best));
}
