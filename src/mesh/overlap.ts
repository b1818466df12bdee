import { boxesMeet, boxOf } from './box.ts';
import { type Mesh, ringOf } from './mesh.ts';
import type { Point } from './mesher/outline.ts';

/** By cell: the area that it has in common with a polygon, whose first ring is the outer one. Cells with none are left out. */
export function overlapsOf(mesh: Mesh, rings: readonly (readonly Point[])[]): Map<number, number> {
  const { points, corners, sidesPerCell } = mesh;
  const box = boxOf(rings[0].flat());
  const own = new Float64Array(2 * sidesPerCell);
  const areas = new Map<number, number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let i = 0; i < own.length; i++)
      own[i] = points[2 * corners[sidesPerCell * cell + (i >> 1)] + (i & 1)];
    if (!boxesMeet(boxOf(own), box)) continue;
    // From the cell's first corner, so that a map offset costs no digits.
    const shifted = ([x, y]: Point): Point => [x - own[0], y - own[1]];
    const window = ringOf(mesh, cell).map((point) => shifted([points[2 * point], points[2 * point + 1]]));
    const [outer, ...holes] = rings.map((ring) => areaOf(clipped(ring.map(shifted), window)));
    const area = holes.reduce((left, hole) => left - hole, outer);
    if (area > 1e-9 * mesh.areas[cell]) areas.set(cell, area);
  }
  return areas;
}

/** The part of a ring inside a convex, anticlockwise window (Sutherland and Hodgman 1974). */
function clipped(ring: Point[], window: Point[]): Point[] {
  return window.reduce((kept, [x0, y0], k) => {
    const [x1, y1] = window[(k + 1) % window.length];
    const depthOf = ([x, y]: Point): number => (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0);
    return kept.flatMap((from, i): Point[] => {
      const to = kept[(i + 1) % kept.length];
      const [start, end] = [depthOf(from), depthOf(to)];
      const share = start / (start - end);
      const passage: Point[] =
        start >= 0 === end >= 0
          ? []
          : [[from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]];
      return start >= 0 ? [from, ...passage] : passage;
    });
  }, ring);
}

function areaOf(ring: Point[]): number {
  return (
    Math.abs(
      ring.reduce(
        (sum, [x, y], k) => sum + x * ring[(k + 1) % ring.length][1] - y * ring[(k + 1) % ring.length][0],
        0,
      ),
    ) / 2
  );
}
