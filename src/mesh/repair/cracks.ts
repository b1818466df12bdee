import { groupBy } from '../../lists.ts';
import { type FileTriangulation, HANGING, type Triangulation } from '../mesh.ts';
import { nodeLabel } from '../messages.ts';
import { doubleArea, squaredDistance } from '../plane.ts';
import { type NearbyPoints, nearbyPoints } from './nearby-points.ts';
import { findUnmatchedEdges, type UnmatchedEdges } from './unmatched-edges.ts';

/** Points this close, as a share of the edges around them, are in one place up to the rounding of a file. */
const TOLERANCE = 1e-3;

export interface Outline extends UnmatchedEdges {
  /** By point: the length of its shortest unmatched edge; infinite off the boundary. */
  shortest: Float64Array;
  points: Uint32Array;
  near: NearbyPoints;
}

function outlineOf({ points: xy, triangles, boundaries = new Map() }: Triangulation): Outline {
  const edges = findUnmatchedEdges(
    xy,
    triangles,
    [...boundaries].flatMap(([name, ends]) => (name === HANGING ? [] : [ends])),
  );
  const shortest = new Float64Array(xy.length / 2).fill(Infinity);
  edges.from.forEach((a, edge) => {
    const b = edges.to[edge];
    const length = Math.sqrt(squaredDistance(xy, a, b));
    shortest[a] = Math.min(shortest[a], length);
    shortest[b] = Math.min(shortest[b], length);
  });
  const points = new Uint32Array(shortest.length).map((_, p) => p).filter((p) => shortest[p] < Infinity);
  return { ...edges, shortest, points, near: nearbyPoints(xy, points) };
}

/** By point: the first boundary point in the same place. */
function findPlaces(xy: Float64Array, { points, shortest, near }: Outline): Int32Array {
  const places = new Int32Array(shortest.length).fill(-1);
  for (const p of points) {
    if (places[p] >= 0) continue;
    places[p] = p;
    near(p, p, TOLERANCE * shortest[p], (q) => {
      if (places[q] < 0 && squaredDistance(xy, p, q) <= (TOLERANCE * shortest[q]) ** 2) places[q] = p;
    });
  }
  return places;
}

/** Joins unmatched edges that lie on each other, unless the file names both, as for a thin wall. Returns what is left. */
export function mergeDuplicates(source: FileTriangulation): Outline {
  const outline = outlineOf(source);
  const { from, to, named } = outline;
  const places = findPlaces(source.points, outline);
  if (outline.points.every((p) => places[p] === p)) return outline;
  const merged = new Uint32Array(places.length).map((_, p) => p);
  const root = (point: number): number => {
    let p = point;
    while (merged[p] !== p) p = merged[p] = merged[merged[p]];
    return p;
  };
  const join = (p: number, q: number): void => {
    const [a, b] = [root(p), root(q)];
    merged[Math.max(a, b)] = Math.min(a, b);
  };
  const lowEnd = (edge: number): number => (places[from[edge]] < places[to[edge]] ? from[edge] : to[edge]);
  const highEnd = (edge: number): number => from[edge] + to[edge] - lowEnd(edge);
  // By the place of its high end: the latest edge, which is a twin if its low end is in the same place too.
  const latest = new Int32Array(places.length).fill(-1);
  for (const edge of groupBy(from.length, places.length, (e) => places[lowEnd(e)]).items) {
    const twin = latest[places[highEnd(edge)]];
    latest[places[highEnd(edge)]] = edge;
    if (twin < 0 || places[lowEnd(twin)] !== places[lowEnd(edge)] || (named[edge] && named[twin])) continue;
    join(lowEnd(edge), lowEnd(twin));
    join(highEnd(edge), highEnd(twin));
  }
  const duplicates = outline.points.filter((p) => root(p) !== p);
  if (duplicates.length === 0) return outline;
  for (const nodes of [source.triangles, ...source.boundaries.values()]) {
    for (let i = 0; i < nodes.length; i++) nodes[i] = root(nodes[i]);
  }
  source.notes.push(
    `Duplicated nodes (${duplicates.length}), such as ${nodeLabel(source, duplicates[0])}, were merged so that flow crosses the crack. For a thin wall, name both of its sides as boundaries.`,
  );
  return outlineOf(source);
}

/** Visits each point that lies within an unmatched edge, with an edge `other` from that point that faces it. */
function visitHangingNodes(
  xy: Float64Array,
  { from, to, named, shortest, near }: Outline,
  visit: (point: number, edge: number, other: number) => void,
): void {
  const ends = groupBy(2 * from.length, shortest.length, (end) => (end % 2 ? to : from)[end >> 1]);
  from.forEach((a, edge) => {
    const b = to[edge];
    const length = Math.sqrt(squaredDistance(xy, a, b));
    const along = (p: number): number =>
      ((xy[2 * p] - xy[2 * a]) * (xy[2 * b] - xy[2 * a]) +
        (xy[2 * p + 1] - xy[2 * a + 1]) * (xy[2 * b + 1] - xy[2 * a + 1])) /
      length;
    const across = (p: number): number => Math.abs(doubleArea(xy, a, b, p)) / length;
    near(a, b, TOLERANCE * length, (p) => {
      const reach = TOLERANCE * Math.min(length, shortest[p]);
      if (across(p) > reach || along(p) <= reach || along(p) >= length - reach) return;
      for (let i = ends.starts[p]; i < ends.starts[p + 1]; i++) {
        const other = ends.items[i] >> 1;
        const run = along(from[other]) - along(to[other]);
        const faces = run > 0 && across(from[other] + to[other] - p) <= reach + TOLERANCE * run;
        if (faces && !(named[edge] && named[other])) visit(p, edge, other);
      }
    });
  });
}

export interface HangingNodes {
  /** Those on a side of an anticlockwise cell, in order. */
  nodesOn(from: number, to: number): number[];
  /** The point that stands for another. Blocks that were meshed apart have nodes of their own where they meet. */
  merged(point: number): number;
}

export function findHangingNodes(source: Triangulation): HangingNodes {
  const xy = source.points;
  const outline = outlineOf(source);
  const { from, to } = outline;
  const places = findPlaces(xy, outline);
  const keyOf = (a: number, b: number): number => a * xy.length + b;
  const bySide = new Map<number, number[]>();
  const joints = new Set<number>();
  visitHangingNodes(xy, outline, (point, edge, other) => {
    const key = keyOf(from[edge], to[edge]);
    const nodes = [...new Set([...(bySide.get(key) ?? []), places[point]])];
    bySide.set(
      key,
      nodes.sort((p, q) => squaredDistance(xy, from[edge], p) - squaredDistance(xy, from[edge], q)),
    );
    for (const end of [from[edge], to[edge], from[other], to[other]]) joints.add(places[end]);
  });
  return {
    nodesOn: (a, b) => bySide.get(keyOf(a, b)) ?? [],
    merged: (point) => (joints.has(places[point]) ? places[point] : point),
  };
}

/** Names the unmatched edges that face another one along part of their length. */
export function nameHangingEdges(source: FileTriangulation, outline: Outline): void {
  const { from, to, named } = outline;
  const hanging = new Uint8Array(from.length);
  const nodes = new Set<number>();
  visitHangingNodes(source.points, outline, (point, edge, other) => {
    hanging[edge] = hanging[other] = 1;
    nodes.add(point);
  });
  if (nodes.size === 0) return;
  const edges = from.map((_, edge) => edge).filter((edge) => hanging[edge] && !named[edge]);
  source.boundaries.set(
    HANGING,
    Uint32Array.from({ length: 2 * edges.length }, (_, i) => (i % 2 ? to : from)[edges[i >> 1]]),
  );
  const [first] = nodes;
  source.notes.push(
    `Warning: the mesh has hanging nodes (${nodes.size}), such as ${nodeLabel(source, first)}, and no flow crosses the ${edges.length} edges beside them. Keep them with "polygons": true in the mesh, mesh it again so that cells share whole edges, or cover the boundary "${HANGING}" by name.`,
  );
}
