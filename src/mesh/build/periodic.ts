import { formatPoint, suggest } from '../../errors.ts';
import type { Boundary, Mesh } from '../mesh.ts';
import { meshError } from '../messages.ts';
import { nextSide } from '../sides.ts';

/** How far an edge may lie from its partner's image, as a share of its length: files round coordinates. */
const TOLERANCE = 1e-4;

/** A boundary side by its midpoint and the vector along it. */
interface Edge {
  side: number;
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/**
 * Joins two boundaries that differ by a translation, so that their edges become interior ones.
 * The given mesh is not changed; the result shares its geometry.
 */
export function joinPeriodic(mesh: Mesh, nameA: string, nameB: string): Mesh {
  if (nameA === nameB) {
    throw meshError(
      mesh.source,
      `boundary "${nameA}" cannot be periodic with itself. Name the opposite side.`,
    );
  }
  const { corners } = mesh;
  const twins = mesh.twins.slice();
  const images = mesh.periodicImages?.slice() ?? new Uint32Array(mesh.points.length / 2).map((_, p) => p);
  for (const [a, b] of matchEdges(mesh, nameA, nameB)) {
    twins[a] = b;
    twins[b] = a;
    identify(images, corners[a], corners[nextSide(mesh, b)]);
    identify(images, corners[nextSide(mesh, a)], corners[b]);
  }
  // An image never has a higher index than its point, so one pass resolves every chain.
  for (let p = 0; p < images.length; p++) images[p] = images[images[p]];

  const boundarySides = mesh.boundarySides.filter((side) => twins[side] < 0);
  for (let edge = 0; edge < boundarySides.length; edge++) twins[boundarySides[edge]] = ~edge;
  const boundaries: Boundary[] = [];
  let first = 0;
  for (const { name, count } of mesh.boundaries) {
    if (name === nameA || name === nameB) continue;
    boundaries.push({ name, first, count });
    first += count;
  }
  return { ...mesh, twins, boundarySides, boundaries, periodicImages: images };
}

/** Union–find in which the lowest index stands for its set. */
function identify(images: Uint32Array, p: number, q: number): void {
  const root = (point: number) => {
    while (images[point] !== point) point = images[point];
    return point;
  };
  const [a, b] = [root(p), root(q)];
  images[Math.max(a, b)] = Math.min(a, b);
}

function edgesOf(mesh: Mesh, name: string): Edge[] {
  const { boundaries, boundarySides, corners, points, source } = mesh;
  const boundary = boundaries.find((candidate) => candidate.name === name);
  if (!boundary) {
    const names = boundaries.map((candidate) => candidate.name);
    throw meshError(source, `there is no boundary "${name}" to make periodic. ${suggest(name, names)}`);
  }
  return Array.from(boundarySides.subarray(boundary.first, boundary.first + boundary.count), (side) => {
    const [from, to] = [2 * corners[side], 2 * corners[nextSide(mesh, side)]];
    const [dx, dy] = [points[to] - points[from], points[to + 1] - points[from + 1]];
    return { side, x: points[from] + dx / 2, y: points[from + 1] + dy / 2, dx, dy };
  });
}

/** The centre of a curve, whatever its division into edges. */
function centreOf(edges: Edge[]): [number, number] {
  let [x, y, total] = [0, 0, 0];
  for (const edge of edges) {
    const length = Math.hypot(edge.dx, edge.dy);
    x += length * (edge.x - edges[0].x);
    y += length * (edge.y - edges[0].y);
    total += length;
  }
  return [edges[0].x + x / total, edges[0].y + y / total];
}

/** The angle in degrees by which two curves fail to face each other; 0 for closed curves. */
function turnBetween(a: Edge[], b: Edge[]): number {
  const chord = (edges: Edge[]) => edges.reduce(([x, y], { dx, dy }) => [x + dx, y + dy], [0, 0]);
  const [[ax, ay], [bx, by]] = [chord(a), chord(b)];
  if (Math.hypot(ax, ay) < TOLERANCE * Math.hypot(a[0].dx, a[0].dy)) return 0;
  return (Math.abs(Math.atan2(ax * by - ay * bx, -ax * bx - ay * by)) * 180) / Math.PI;
}

function matchEdges(mesh: Mesh, nameA: string, nameB: string): [number, number][] {
  const [a, b] = [edgesOf(mesh, nameA), edgesOf(mesh, nameB)];
  const refuse = (reason: string) =>
    meshError(mesh.source, `boundaries "${nameA}" and "${nameB}" cannot be periodic: ${reason}`);
  const fix = 'Mesh both with the same nodes (in Gmsh: Periodic Curve).';
  const turn = turnBetween(a, b);
  if (turn > 0.1) {
    throw refuse(
      `they differ by a rotation of ${Number(turn.toPrecision(3))}°. ` +
        'Periodic sides must face each other and differ by a translation only.',
    );
  }
  if (a.length !== b.length) throw refuse(`they have ${a.length} and ${b.length} edges. ${fix}`);

  const [[ax, ay], [bx, by]] = [centreOf(a), centreOf(b)];
  const [shiftX, shiftY] = [bx - ax, by - ay];
  // Sorted along a direction that no side is likely to be normal to, a partner is found by bisection.
  const along = (x: number, y: number) => Math.cos(1) * (x - bx) + Math.sin(1) * (y - by);
  b.sort((p, q) => along(p.x, p.y) - along(q.x, q.y));
  const places = b.map(({ x, y }) => along(x, y));

  return a.map((edge) => {
    const [x, y] = [edge.x + shiftX, edge.y + shiftY];
    const slack = TOLERANCE * Math.hypot(edge.dx, edge.dy);
    for (let i = firstAtLeast(places, along(x, y) - slack); places[i] <= along(x, y) + slack; i++) {
      const gap = Math.hypot(b[i].x - x, b[i].y - y, (b[i].dx + edge.dx) / 2, (b[i].dy + edge.dy) / 2);
      if (gap <= slack) return [edge.side, b[i].side];
    }
    throw refuse(`the edge at ${formatPoint(edge.x, edge.y)} has no partner at ${formatPoint(x, y)}. ${fix}`);
  });
}

function firstAtLeast(sorted: number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
