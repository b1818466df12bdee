import earcut from 'earcut';
import { seededRandom } from '../random.ts';
import { nextSide } from '../triangles.ts';
import { tooNarrow } from './boundary-nodes.ts';
import { DelaunayMesh } from './delaunay.ts';
import { distance, type Segment } from './outline.ts';

/** How far corners are shaken in each attempt, as a share of the shorter side that meets there. */
const SHAKES = [1e-6, 1e-8, 1e-4, 1e-10, 1e-12, 0];

/**
 * The constrained Delaunay triangulation of the outline's corners; point s is the start of segment s.
 * Earcut drops collinear points and leaves hanging ones, so it is given slightly shaken corners. The flips
 * then remove the slivers, and the true corners can return.
 */
export function triangulateCorners(segments: Segment[]): DelaunayMesh {
  const random = seededRandom(1);
  const [x0, y0] = segments[0].from;
  const holeStarts = [...segments.keys()].filter((s) => s > 0 && segments[s].previous > s);
  let fault = 0;
  for (const shake of SHAKES) {
    const mesh = new DelaunayMesh(segments.length);
    for (const { from, to, previous } of segments) {
      const reach = shake * Math.min(distance(from, to), distance(from, segments[previous].from));
      mesh.addPoint(from[0] - x0 + reach * (random() - 0.5), from[1] - y0 + reach * (random() - 0.5), 0);
    }
    fault = adopt(mesh, earcut(mesh.points, holeStarts), segments);
    if (fault < 0) fault = invertedAt(mesh);
    if (fault >= 0) continue;
    mesh.restoreDelaunay();
    mesh.points.set(segments.flatMap(({ from }) => from));
    fault = invertedAt(mesh);
    if (fault >= 0) continue;
    mesh.restoreDelaunay();
    return mesh;
  }
  throw tooNarrow(...segments[fault].from);
}

/** Takes over and links the triangles. Returns a point where they fail to tile the outline, or -1. */
function adopt(mesh: DelaunayMesh, triangles: number[], segments: Segment[]): number {
  mesh.corners.set(triangles);
  mesh.cellCount = triangles.length / 3;
  const unmatched = new Map<number, number>();
  for (const [side, from] of triangles.entries()) {
    const to = triangles[nextSide(side)];
    const twin = unmatched.get(to * segments.length + from);
    if (segments[from].next === to) mesh.link(side, ~from);
    else if (twin === undefined) unmatched.set(from * segments.length + to, side);
    else {
      mesh.link(side, twin);
      unmatched.delete(to * segments.length + from);
    }
  }
  const [loose] = unmatched.values();
  return loose === undefined ? mesh.boundarySides.indexOf(-1) : triangles[loose];
}

/** A corner of a cell that does not turn anticlockwise, or -1. */
function invertedAt(mesh: DelaunayMesh): number {
  for (let side = 0; side < 3 * mesh.cellCount; side += 3) {
    const apex = mesh.corners[side + 2];
    if (!mesh.faces(side, mesh.points[2 * apex], mesh.points[2 * apex + 1])) return apex;
  }
  return -1;
}
