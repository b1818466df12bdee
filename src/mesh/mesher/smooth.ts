import { nextSide, previousSide } from '../triangles.ts';
import type { DelaunayMesh } from './delaunay.ts';

/** The squared sine of 35°. A move may lower the smallest angle round a point, but not below this. */
const GOOD_ANGLE = 0.329;

/** Evens out the cells by moving inner points, then flipping edges. Small angles never get smaller. */
export function smooth(mesh: DelaunayMesh, sweeps: number): void {
  const { corners, twins, boundarySides } = mesh;
  const sweptIn = new Uint8Array(mesh.pointCount);
  const ring: number[] = [];
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    for (let first = 0; first < 3 * mesh.cellCount; first++) {
      const point = corners[first];
      if (sweptIn[point] === sweep || boundarySides[point] >= 0 || mesh.breaks.has(point)) continue;
      sweptIn[point] = sweep;
      let count = 0;
      let side = first;
      do {
        ring[count++] = corners[nextSide(side)];
        side = twins[previousSide(side)];
      } while (side !== first);
      ring[count] = ring[0];
      relax(mesh, point, ring, count);
    }
    mesh.restoreDelaunay();
  }
}

/** Moves a point to the mean of the centroids round it, weighted by area over size². */
function relax({ points, sizes }: DelaunayMesh, point: number, ring: number[], count: number): void {
  const x = points[2 * point];
  const y = points[2 * point + 1];
  let sumX = 0;
  let sumY = 0;
  let total = 0;
  for (let i = 0; i < count; i++) {
    const ax = points[2 * ring[i]] - x;
    const ay = points[2 * ring[i] + 1] - y;
    const bx = points[2 * ring[i + 1]] - x;
    const by = points[2 * ring[i + 1] + 1] - y;
    const weight = (ax * by - ay * bx) / (sizes[point] + sizes[ring[i]] + sizes[ring[i + 1]]) ** 2;
    sumX += weight * (ax + bx);
    sumY += weight * (ay + by);
    total += weight;
  }
  const toX = x + sumX / (3 * total);
  const toY = y + sumY / (3 * total);
  const after = smallestAngle(points, ring, count, toX, toY);
  if (after >= GOOD_ANGLE || after > smallestAngle(points, ring, count, x, y)) {
    points[2 * point] = toX;
    points[2 * point + 1] = toY;
  }
}

/** The squared sine of the smallest angle in the cells that join (x, y) to the ring; 0 if one is inverted. */
function smallestAngle(points: Float64Array, ring: number[], count: number, x: number, y: number): number {
  let smallest = 1;
  for (let i = 0; i < count; i++) {
    const ax = points[2 * ring[i]] - x;
    const ay = points[2 * ring[i] + 1] - y;
    const bx = points[2 * ring[i + 1]] - x;
    const by = points[2 * ring[i + 1] + 1] - y;
    const cross = ax * by - ay * bx;
    if (!(cross > 0)) return 0;
    const a = ax * ax + ay * ay;
    const b = bx * bx + by * by;
    const c = (bx - ax) ** 2 + (by - ay) ** 2;
    smallest = Math.min(smallest, (cross * cross) / Math.max(a * b, b * c, c * a));
  }
  return smallest;
}
