import { checkCellCount } from '../limits.ts';
import type { Mesh, Triangulation } from '../mesh.ts';
import { elementLabel, meshError, nodeLabel } from '../messages.ts';
import { hilbertOrder } from './hilbert.ts';
import { buildPolygonMesh } from './polygon-mesh.ts';
import { connectCells } from './topology.ts';

/** Products of four lengths must stay finite. */
const LARGEST_COORDINATE = 1e70;

/** Checks, orders, orients and connects a triangulation, in linear time. The source is not changed. */
export function buildMesh(source: Triangulation): Mesh {
  checkTriangulation(source);
  if (source.polygons) return buildPolygonMesh(source, source.polygons);
  const cellCount = source.triangles.length / 3;
  // These two first serve as working space for the ordering.
  const centroids = new Float64Array(2 * cellCount);
  const twins = new Int32Array(3 * cellCount);
  computeCentroids(source.points, source.triangles, centroids);
  const sourceCells = hilbertOrder(centroids, twins.buffer);

  const { corners, areas } = orientCells(source, sourceCells);
  computeCentroids(source.points, corners, centroids);
  const topology = connectCells({ sidesPerCell: 3, corners, sourceCells, source }, twins);
  return {
    cellCount,
    sidesPerCell: 3,
    corners,
    points: source.points,
    areas,
    centroids,
    sourceCells,
    source,
    ...topology,
  };
}

/** Refuses arrays that do not describe triangles with finite corners. Unused points may hold anything. */
function checkTriangulation(source: Triangulation): void {
  const { points, triangles } = source;
  if (triangles.length === 0)
    throw meshError(source, 'there are no cells. Mesh the surface, not only its curves.');
  if (triangles.length % 3 !== 0 || points.length % 2 !== 0) {
    throw meshError(
      source,
      `expected 3 corners a triangle and 2 coordinates a point, but found ${triangles.length} corners ` +
        `and ${points.length} coordinates.`,
    );
  }
  checkCellCount(triangles.length / 3, source.file ?? 'The mesh', 'Use a coarser mesh.');
  const pointCount = points.length / 2;
  for (let corner = 0; corner < triangles.length; corner++) {
    const p = triangles[corner];
    if (p < pointCount && Math.abs(points[2 * p]) + Math.abs(points[2 * p + 1]) < LARGEST_COORDINATE)
      continue;
    const element = elementLabel(source, Math.floor(corner / 3));
    throw meshError(
      source,
      p < pointCount
        ? `${nodeLabel(source, p)} of ${element} is out of range. Coordinates must be finite and below 1e70.`
        : `${element} refers to point ${p}, but the points count from 0 to ${pointCount - 1}.`,
    );
  }
}

/** From differences, so that a map offset costs one rounding only. */
function computeCentroids(points: Float64Array, corners: Uint32Array, centroids: Float64Array): void {
  for (let cell = 0; 3 * cell < corners.length; cell++) {
    const a = 2 * corners[3 * cell];
    const b = 2 * corners[3 * cell + 1];
    const c = 2 * corners[3 * cell + 2];
    const x = points[a];
    const y = points[a + 1];
    centroids[2 * cell] = x + (points[b] - x + (points[c] - x)) / 3;
    centroids[2 * cell + 1] = y + (points[b + 1] - y + (points[c + 1] - y)) / 3;
  }
}

function orientCells(source: Triangulation, sourceCells: Uint32Array): Pick<Mesh, 'corners' | 'areas'> {
  const { points, triangles } = source;
  const corners = new Uint32Array(triangles.length);
  const areas = new Float64Array(sourceCells.length);
  for (let cell = 0; cell < sourceCells.length; cell++) {
    const triangle = sourceCells[cell];
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const x = points[2 * a];
    const y = points[2 * a + 1];
    const bx = points[2 * b] - x;
    const by = points[2 * b + 1] - y;
    const cx = points[2 * c] - x;
    const cy = points[2 * c + 1] - y;
    const cross = bx * cy - by * cx;
    // An area that rounding the coordinates could produce counts as zero.
    const width = Math.abs(bx) + Math.abs(cx);
    const height = Math.abs(by) + Math.abs(cy);
    const rounding = Number.EPSILON * ((Math.abs(x) + width) * height + (Math.abs(y) + height) * width);
    if (Math.abs(cross) <= rounding) throw zeroAreaError(source, triangle);
    corners[3 * cell] = a;
    corners[3 * cell + 1] = cross > 0 ? b : c;
    corners[3 * cell + 2] = cross > 0 ? c : b;
    areas[cell] = Math.abs(cross) / 2;
  }
  return { corners, areas };
}

function zeroAreaError(source: Triangulation, triangle: number): Error {
  const [a, b, c] = [0, 1, 2].map((k) => nodeLabel(source, source.triangles[3 * triangle + k]));
  return meshError(
    source,
    `${elementLabel(source, triangle)} has zero area: ${a}, ${b} and ${c} lie on one line. ` +
      'Remove it or mesh that part again.',
  );
}
