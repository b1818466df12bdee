import { formatPoint, InputError } from '../../errors.ts';
import { checkCellCount } from '../limits.ts';
import { type DelaunayMesh, INSERTED } from './delaunay.ts';
import { cellArea } from './shape.ts';

/** The edge length wanted at a place. */
export type SizeField = (x: number, y: number) => number;

/** A place, and the edge length wanted there. */
export interface Station {
  x: number;
  y: number;
  size: number;
}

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

/** The size at points scattered evenly over a cell: so many that the whole mesh gets `SAMPLES` or more. */
function sampleCell({ points, corners, cellCount }: DelaunayMesh, cell: number, size: SizeField): Station[] {
  const rows = Math.ceil(Math.sqrt((2 * SAMPLES) / cellCount));
  const [a, b, c] = [2 * corners[3 * cell], 2 * corners[3 * cell + 1], 2 * corners[3 * cell + 2]];
  const samples: Station[] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; i + j < rows; j++) {
      const [s, t] = [(i + 1 / 3) / rows, (j + 1 / 3) / rows];
      const x = points[a] + s * (points[b] - points[a]) + t * (points[c] - points[a]);
      const y = points[a + 1] + s * (points[b + 1] - points[a + 1]) + t * (points[c + 1] - points[a + 1]);
      samples.push({ x, y, size: size(x, y) });
    }
  }
  return samples;
}

/** The integral of 1 / size² over a first triangulation, in cells. */
export function estimateCellCount(mesh: DelaunayMesh, size: SizeField): number {
  let total = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const densities = sampleCell(mesh, cell, size).map((sample) => sample.size ** -2);
    // A sample that hits a point of strong refinement would stand for far too large an area.
    densities.sort((p, q) => p - q).splice(Math.max(1, densities.length - 1));
    const mean = densities.reduce((sum, density) => sum + density) / densities.length;
    total += (mean * cellArea(mesh, cell)) / EQUILATERAL_AREA;
  }
  return total;
}

/** Puts a point into each patch of small size that the front stepped over. Returns whether there were any. */
export function seedMissedPatches(mesh: DelaunayMesh, size: SizeField): boolean {
  const formerCount = mesh.cellCount;
  for (let cell = 0; cell < formerCount; cell++) {
    const finest = sampleCell(mesh, cell, size).reduce((p, q) => (q.size < p.size ? q : p));
    const isMissed = mesh.corners.subarray(3 * cell, 3 * cell + 3).every((point) => {
      const distance = Math.hypot(mesh.points[2 * point] - finest.x, mesh.points[2 * point + 1] - finest.y);
      return finest.size < Math.min(distance, mesh.sizes[point] / 2);
    });
    if (isMissed && mesh.insert(cell, finest.x, finest.y) === INSERTED) sizeNewestPoint(mesh, size);
  }
  return mesh.cellCount > formerCount;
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
