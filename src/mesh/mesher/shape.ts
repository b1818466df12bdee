import { cotangentAt, nextSide, previousSide } from '../triangles.ts';
import type { DelaunayMesh } from './delaunay.ts';

export function squaredLength({ points, corners }: DelaunayMesh, side: number): number {
  const a = 2 * corners[side];
  const b = 2 * corners[nextSide(side)];
  return (points[b] - points[a]) ** 2 + (points[b + 1] - points[a + 1]) ** 2;
}

export function shortestSide(mesh: DelaunayMesh, cell: number): number {
  const side = squaredLength(mesh, 3 * cell) <= squaredLength(mesh, 3 * cell + 1) ? 3 * cell : 3 * cell + 1;
  return squaredLength(mesh, side) <= squaredLength(mesh, 3 * cell + 2) ? side : 3 * cell + 2;
}

/** The cotangent of the angle that faces a side. The circumcentre lies this many half lengths inside the side. */
export function facingCotangent(mesh: DelaunayMesh, side: number): number {
  return cotangentAt(mesh, previousSide(side));
}

export function cellArea({ points, corners }: DelaunayMesh, cell: number): number {
  const [a, b, c] = [2 * corners[3 * cell], 2 * corners[3 * cell + 1], 2 * corners[3 * cell + 2]];
  const [x, y] = [points[a], points[a + 1]];
  return ((points[b] - x) * (points[c + 1] - y) - (points[b + 1] - y) * (points[c] - x)) / 2;
}

export function squaredCircumradius(mesh: DelaunayMesh, cell: number): number {
  return (squaredLength(mesh, 3 * cell) * (1 + facingCotangent(mesh, 3 * cell) ** 2)) / 4;
}

/** The point on a side's perpendicular bisector, `height` half lengths inside it. */
export function pointAbove(
  { points, corners }: DelaunayMesh,
  side: number,
  height: number,
): [number, number] {
  const a = 2 * corners[side];
  const b = 2 * corners[nextSide(side)];
  const dx = (points[b] - points[a]) / 2;
  const dy = (points[b + 1] - points[a + 1]) / 2;
  return [points[a] + (dx - height * dy), points[a + 1] + (dy + height * dx)];
}

/** The mean of the edge lengths wanted at the two ends of a side. */
export function sizeAlong({ sizes, corners }: DelaunayMesh, side: number): number {
  return (sizes[corners[side]] + sizes[corners[nextSide(side)]]) / 2;
}
