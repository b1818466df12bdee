import Delaunator from 'delaunator';
import { formatPoint } from '../errors.ts';
import type { PointSamples } from '../formats/table/samples.ts';
import { hilbertOrder } from '../mesh/build/hilbert.ts';
import { cellLocator } from '../mesh/locate.ts';
import { cornerWeight, interpolate } from './barycentric.ts';
import { liesOnEdge, nearestEdgeFinder } from './nearest-edge.ts';
import type { Reading, SpatialField } from './reading.ts';

/** Linear on the points' Delaunay triangles; outside their hull, the value at the hull's nearest point. */
export function scatteredField(
  samples: PointSamples,
  file: string,
  reading: Reading,
  note: (text: string) => void,
): SpatialField {
  const { points, values } = samples;
  const { triangles, hull } = new Delaunator(points);
  const cells = sortedCells(points, triangles);
  const locate = cells.cellCount > 0 ? cellLocator(cells) : () => -1;
  // Points on one line have no triangles, and their hull is that line, which does not close.
  const edges = triangles.length > 0 ? hull.length : Math.max(1, hull.length - 1);
  const ends = new Uint32Array(2 * edges).map((_, end) => hull[((end + 1) >> 1) % hull.length]);
  const nearest = nearestEdgeFinder(points, ends);
  noteRepeats(samples, triangles.length > 0 ? triangles : hull, file, note);
  const valueAt = (point: number): number => values[point];

  return (scope) => {
    const cell = locate(scope.x, scope.y);
    if (cell >= 0) return interpolate(cells, valueAt, cell, scope.x, scope.y);
    const found = nearest(scope.x, scope.y);
    if (!liesOnEdge(found)) {
      if (typeof reading.source.fill === 'number') return reading.fill(reading.source.fill);
      reading.reached(file, scope, found.distance);
    }
    const [first, second] = [values[ends[2 * found.edge]], values[ends[2 * found.edge + 1]]];
    return first + found.share * (second - first);
  };
}

/** Delaunator's triangles, anticlockwise and along a curve, without the slivers that rounding leaves on a hull. */
function sortedCells(points: Float64Array, triangles: Uint32Array): Parameters<typeof cellLocator>[0] {
  const middles = new Float64Array((2 * triangles.length) / 3);
  triangles.forEach((point, corner) => {
    for (let axis = 0; axis < 2; axis++)
      middles[2 * Math.floor(corner / 3) + axis] += points[2 * point + axis] / 3;
  });
  const all = { corners: triangles, points };
  const isSound = (cell: number): boolean =>
    [0, 1, 2].every(
      (k) => Math.abs(3 * cornerWeight(all, cell, k, middles[2 * cell], middles[2 * cell + 1]) - 1) < 1e-3,
    );
  const order = hilbertOrder(middles).filter(isSound);
  return {
    cellCount: order.length,
    sidesPerCell: 3,
    points,
    corners: new Uint32Array(3 * order.length).map(
      (_, i) => triangles[3 * order[Math.floor(i / 3)] + 2 - (i % 3)],
    ),
    centroids: new Float64Array(2 * order.length).map((_, i) => middles[2 * order[i >> 1] + (i & 1)]),
  };
}

/** The triangulation takes only one of the points at a place. */
function noteRepeats(
  { points, values }: PointSamples,
  used: Uint32Array,
  file: string,
  note: (text: string) => void,
): void {
  const isUsed = new Uint8Array(values.length);
  for (const point of used) isUsed[point] = 1;
  if (!isUsed.includes(0)) return;
  const placeOf = (point: number): string => `${points[2 * point]} ${points[2 * point + 1]}`;
  const kept = new Map<string, number>();
  isUsed.forEach((flag, point) => {
    if (flag) kept.set(placeOf(point), values[point]);
  });
  const repeats = [...isUsed.keys()].filter(
    (point) => !isUsed[point] && kept.get(placeOf(point)) !== values[point],
  );
  if (repeats.length === 0) return;
  const place = formatPoint(points[2 * repeats[0]], points[2 * repeats[0] + 1]);
  note(
    `${file}: rows that give another value at a place that has one (${repeats.length}, such as ${place}) were left out.`,
  );
}
