import { boundingBox } from './locate.ts';
import { HANGING, type Mesh, UNNAMED } from './mesh.ts';
import { isPadding, nextSide } from './sides.ts';
import { SMALLEST_WEIGHT, Stencil } from './stencil.ts';

/** An extreme value and its place: the corner for an angle, the centroid for an area. */
export interface Extreme {
  value: number;
  at: [x: number, y: number];
}

export interface MeshDescription {
  cells: number;
  /** The most sides that a cell has. */
  mostSides: number;
  /** Only the points that belong to a cell. */
  vertices: number;
  area: number;
  boundaryEdges: number;
  /** Edges by name. Those without a name count in `boundaryEdges` only. */
  boundaries: Record<string, number>;
  box: [x0: number, y0: number, x1: number, y1: number];
  /** In degrees. */
  smallestAngle: Extreme;
  largestAngle: Extreme;
  smallestArea: Extreme;
  largestArea: Extreme;
  /** Triangles whose centroid is not inside the triangle of their neighbours' centroids. */
  cellsBreakingH: number;
  /** Cells where schemes that rest on hypothesis (H) fall back: those that break it, or nearly do. */
  fallbackCells: number;
}

export function describeMesh(mesh: Mesh): MeshDescription {
  const { cellCount, corners, points, areas, centroids } = mesh;
  const used = new Uint8Array(points.length / 2);
  for (let corner = 0; corner < corners.length; corner++) used[corners[corner]] = 1;

  const stencil = new Stencil(mesh);
  let cellsBreakingH = 0;
  let fallbackCells = 0;
  for (let cell = 0; mesh.sidesPerCell === 3 && cell < cellCount; cell++) {
    const weight = stencil.moveTo(cell).smallestWeight;
    if (weight <= 0) cellsBreakingH++;
    if (weight < SMALLEST_WEIGHT) fallbackCells++;
  }

  const angleAt = (side: number): Extreme => {
    const apex = 2 * corners[nextSide(mesh, side)];
    return {
      value: (Math.atan2(1, cotangentAfter(mesh, side)) * 180) / Math.PI,
      at: [points[apex], points[apex + 1]],
    };
  };
  const areaOf = (cell: number): Extreme => ({
    value: areas[cell],
    at: [centroids[2 * cell], centroids[2 * cell + 1]],
  });
  const [largestAngle, smallestAngle] = extremes(corners.length, (side) => cotangentAfter(mesh, side)).map(
    angleAt,
  );
  const [smallestArea, largestArea] = extremes(cellCount, (cell) => areas[cell]).map(areaOf);
  const named = mesh.boundaries.filter(({ name }) => name !== UNNAMED && name !== HANGING);

  return {
    cells: cellCount,
    mostSides: mesh.sidesPerCell,
    vertices: used.reduce((sum, flag) => sum + flag, 0),
    area: areas.reduce((sum, area) => sum + area, 0),
    boundaryEdges: mesh.boundarySides.length,
    // Unlike assignment, this makes "__proto__" a key like any other.
    boundaries: Object.fromEntries(named.map(({ name, count }) => [name, count])),
    box: boundingBox(mesh),
    smallestAngle,
    largestAngle,
    smallestArea,
    largestArea,
    cellsBreakingH,
    fallbackCells,
  };
}

/** The cotangent of the angle at the end of a side; NaN for padding. */
function cotangentAfter(mesh: Mesh, side: number): number {
  const { points, corners } = mesh;
  let next = nextSide(mesh, side);
  while (isPadding(mesh, next)) next = nextSide(mesh, next);
  const [b, apex, a] = [2 * corners[side], 2 * corners[next], 2 * corners[nextSide(mesh, next)]];
  const [ax, ay] = [points[a] - points[apex], points[a + 1] - points[apex + 1]];
  const [bx, by] = [points[b] - points[apex], points[b + 1] - points[apex + 1]];
  return (ax * bx + ay * by) / Math.abs(ax * by - ay * bx);
}

/** The indices of the least and the greatest value. */
function extremes(count: number, valueAt: (index: number) => number): [number, number] {
  let [least, greatest, lowest, highest] = [0, 0, Infinity, -Infinity];
  for (let index = 0; index < count; index++) {
    const value = valueAt(index);
    if (value < lowest) [least, lowest] = [index, value];
    if (value > highest) [greatest, highest] = [index, value];
  }
  return [least, greatest];
}
