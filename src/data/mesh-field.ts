// Arrays on the nodes or cells of a mesh, which may or may not be the case's own.
import { formatPoint } from '../errors.ts';
import type { Scope } from '../formula/expression.ts';
import { buildMesh } from '../mesh/build/build.ts';
import { boundingBox, cellLocator } from '../mesh/locate.ts';
import type { Mesh, Triangulation } from '../mesh/mesh.ts';
import { cellOf, isPadding, nextSide, sidesOf, sideWeight } from '../mesh/sides.ts';
import { cornerWeight, interpolate, ON_SIDE, sectorAt } from './barycentric.ts';
import type { Chosen } from './choose-array.ts';
import { liesOnEdge, nearestEdgeFinder } from './nearest-edge.ts';
import { nearestValueFinder } from './nearest-value.ts';
import type { Reading, SpatialField } from './reading.ts';

/** The value at a place in a cell. */
type InCell = (cell: number, x: number, y: number) => number;

/** Puts an array of one mesh file on the case's places. */
export type Carrier = (array: Chosen, file: string, reading: Reading) => SpatialField;

/** For arrays on the case's own cells, where the scope names the cell. */
export function ownCarrier(mesh: Mesh): Carrier {
  return (array, file, reading) => {
    const value = inCells(mesh, array);
    const checked = checker(mesh, array, file, reading);
    return (scope) => checked(value(scope.cell, scope.x, scope.y), scope);
  };
}

/** Two meshes of one curved shape differ, so a place may lie outside by up to the length of the nearest edge. */
export function foreignCarrier(source: Triangulation): Carrier {
  const mesh = buildMesh(source);
  const { points, corners, boundarySides } = mesh;
  const locate = cellLocator(mesh);
  const ends = new Uint32Array(2 * boundarySides.length).map(
    (_, end) => corners[end & 1 ? nextSide(mesh, boundarySides[end >> 1]) : boundarySides[end >> 1]],
  );
  const nearest = nearestEdgeFinder(points, ends);
  const [x0, y0, x1, y1] = boundingBox(mesh);
  const outside = `that is off its mesh, which lies between ${formatPoint(x0, y0)} and ${formatPoint(x1, y1)}`;

  return (array, file, reading) => {
    const value = inCells(mesh, array);
    const checked = checker(mesh, array, file, reading);
    const { fill } = reading.source;
    return (scope) => {
      const cell = locate(scope.x, scope.y);
      if (cell >= 0) return checked(value(cell, scope.x, scope.y), scope);
      const found = nearest(scope.x, scope.y);
      if (!liesOnEdge(found)) {
        if (fill !== 'nearest' && (found.distance > found.length || fill !== undefined))
          return reading.missing(file, scope, outside, () => undefined);
        reading.reached(file, scope, found.distance);
      }
      const [from, to] = [2 * ends[2 * found.edge], 2 * ends[2 * found.edge + 1]];
      const [x, y] = [0, 1].map(
        (axis) => points[from + axis] + found.share * (points[to + axis] - points[from + axis]),
      );
      return checked(value(cellOf(mesh, boundarySides[found.edge]), x, y), scope);
    };
  };
}

/** Passes on a value that is finite, and else finds what is to stand for it. */
function checker(
  mesh: Mesh,
  { name, on, valueAt }: Chosen,
  file: string,
  reading: Reading,
): (value: number, scope: Scope) => number {
  const nearest = nearestValueFinder((add) => {
    const places = on === 'nodes' ? mesh.points : mesh.centroids;
    for (let at = 0; 2 * at < places.length; at++) {
      const value = valueAt(on === 'nodes' ? at : mesh.sourceCells[at]);
      if (Number.isFinite(value)) add(places[2 * at], places[2 * at + 1], value);
    }
  });
  return (value, scope) =>
    Number.isFinite(value) ? value : reading.missing(file, scope, `"${name}" is ${value} there`, nearest);
}

/** A cell array gives the cell's value inside it, and the mean of the cells that meet on a side or at a node. */
function inCells(mesh: Mesh, array: Chosen): InCell {
  if (mesh.sidesPerCell > 3) return inPolygons(mesh, array);
  const { on, valueAt } = array;
  if (on === 'nodes') return (cell, x, y) => interpolate(mesh, valueAt, cell, x, y);
  const ofCell = (cell: number): number => valueAt(mesh.sourceCells[cell]);
  let atNodes: Float64Array | undefined;
  return (cell, x, y) => {
    let twin = -1;
    for (let k = 0; k < 3; k++) {
      const weight = cornerWeight(mesh, cell, k, x, y);
      if (weight <= ON_SIDE) twin = mesh.twins[nextSide(mesh, 3 * cell + k)];
      if (weight < 1 - ON_SIDE) continue;
      atNodes ??= nodeMeans(mesh, ofCell);
      return atNodes[mesh.corners[3 * cell + k]];
    }
    return twin < 0 ? ofCell(cell) : (ofCell(cell) + ofCell(cellOf(mesh, twin))) / 2;
  };
}

/** The same on the triangles between a polygon's sides and its centroid, where a linear field has the sides' mean. */
function inPolygons(mesh: Mesh, { on, valueAt }: Chosen): InCell {
  const ofCell = (cell: number): number => valueAt(mesh.sourceCells[cell]);
  const endsOf = (side: number): number[] => [mesh.corners[side], mesh.corners[nextSide(mesh, side)]];
  let atNodes: Float64Array | undefined;
  return (cell, x, y) => {
    const { side, weights } = sectorAt(mesh, cell, x, y);
    const ends = endsOf(side);
    if (on === 'nodes') {
      const weighted = (each: number): number =>
        endsOf(each).reduce((sum, end) => sum + (sideWeight(mesh, each) * valueAt(end)) / 6, 0);
      const values = [
        ...ends.map(valueAt),
        sidesOf(mesh, cell).reduce((sum, each) => sum + weighted(each), 0),
      ];
      return weights.reduce(
        (sum, weight, k) => (Math.abs(weight) > ON_SIDE ? sum + weight * values[k] : sum),
        0,
      );
    }
    const node = ends.find((_, k) => weights[k] >= 1 - ON_SIDE);
    if (node !== undefined) {
      atNodes ??= nodeMeans(mesh, ofCell);
      return atNodes[node];
    }
    const twin = weights[2] <= ON_SIDE ? mesh.twins[side] : -1;
    return twin < 0 ? ofCell(cell) : (ofCell(cell) + ofCell(cellOf(mesh, twin))) / 2;
  };
}

/** Weighted by area. */
function nodeMeans(mesh: Mesh, ofCell: (cell: number) => number): Float64Array {
  const { corners, points, areas } = mesh;
  const [sums, weights] = [new Float64Array(points.length / 2), new Float64Array(points.length / 2)];
  corners.forEach((point, corner) => {
    if (isPadding(mesh, corner)) return;
    sums[point] += areas[cellOf(mesh, corner)] * ofCell(cellOf(mesh, corner));
    weights[point] += areas[cellOf(mesh, corner)];
  });
  return sums.map((sum, point) => sum / weights[point]);
}
