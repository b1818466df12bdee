import { formatPoint, InputError } from '../../errors.ts';
import { checkCellCount } from '../limits.ts';
import type { DelaunayMesh } from './delaunay.ts';

/** The edge length wanted at a place. */
export type SizeField = (x: number, y: number) => number;

/** Away from a short edge, edges grow by at most this share of the distance. */
export const GRADING = 0.4;

const EQUILATERAL_AREA = Math.sqrt(3) / 4;
const SAMPLES = 20_000;

/** The user's field, refusing what cannot be meshed. */
export function checkedSize(size: SizeField, resolution: number): SizeField {
  return (x, y) => {
    const value = size(x, y);
    if (value >= resolution && value < Infinity) return value;
    const fix =
      value > 0 && value < Infinity ? `at least ${resolution.toPrecision(2)}` : 'positive and finite';
    throw new InputError(`The mesh size is ${value} at ${formatPoint(x, y)}. It must be ${fix} everywhere.`);
  };
}

export function checkMesherCount(cells: number): void {
  checkCellCount(cells, 'This outline and size', 'Use a larger size.');
}

/** The integral of 1 / size², in cells, from an even scatter of points in each cell of a first triangulation. */
export function estimateCellCount({ points, corners, cellCount }: DelaunayMesh, size: SizeField): number {
  const rows = Math.ceil(Math.sqrt(SAMPLES / cellCount));
  let total = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const [a, b, c] = [0, 1, 2].map((k) => 2 * corners[3 * cell + k]);
    const [bx, by] = [points[b] - points[a], points[b + 1] - points[a + 1]];
    const [cx, cy] = [points[c] - points[a], points[c + 1] - points[a + 1]];
    const densities: number[] = [];
    for (let i = 0; i < rows; i++) {
      for (let j = 0; i + j < rows; j++) {
        const [s, t] = [(i + 1 / 3) / rows, (j + 1 / 3) / rows];
        densities.push(size(points[a] + s * bx + t * cx, points[a + 1] + s * by + t * cy) ** -2);
      }
    }
    // A sample that hits a point of strong refinement would stand for far too large an area.
    densities.sort((p, q) => p - q).splice(Math.max(1, densities.length - 1));
    const mean = densities.reduce((sum, density) => sum + density) / densities.length;
    total += (mean * (bx * cy - by * cx)) / 2 / EQUILATERAL_AREA;
  }
  return total;
}

/** Gives the newest point the size of the field, or less if a neighbour's is much smaller. */
export function sizeNewestPoint(mesh: DelaunayMesh, size: SizeField): void {
  const { points, sizes, corners, fan } = mesh;
  const point = mesh.pointCount - 1;
  const x = points[2 * point];
  const y = points[2 * point + 1];
  let wanted = size(x, y);
  for (let i = 0; i < fan.length; i++) {
    const near = corners[3 * fan[i]];
    if (sizes[near] >= wanted) continue;
    const distance = Math.sqrt((points[2 * near] - x) ** 2 + (points[2 * near + 1] - y) ** 2);
    wanted = Math.min(wanted, sizes[near] + GRADING * distance);
  }
  sizes[point] = wanted;
  checkMesherCount(mesh.cellCount);
}
