// Puts cells that were split into triangles together again, and gives them their hanging nodes as further corners.
import { pick } from '../data-arrays.ts';
import type { Polygons, Triangulation } from '../mesh.ts';
import { elementLabel, meshError } from '../messages.ts';
import { doubleArea, STRAIGHT, turnAt } from '../plane.ts';
import { findHangingNodes } from './cracks.ts';

/** Every cell takes the memory and the time of the one with the most sides. */
export const MOST_SIDES = 16;

/** `parents` gives each triangle's cell. The triangles of a cell follow each other. */
export function keepPolygons(source: Triangulation, parents: ArrayLike<number>): Triangulation {
  const { points, triangles } = source;
  const rings: number[][] = [];
  /** By ring: a triangle that it came from. */
  const origins: number[] = [];
  let split = 0;
  for (let first = 0, end = 0; first < parents.length; first = end) {
    while (parents[end] === parents[first]) end++;
    const parts = Array.from({ length: end - first }, (_, i) => {
      const [a, b, c] = triangles.subarray(3 * (first + i));
      return doubleArea(points, a, b, c) < 0 ? [a, c, b] : [a, b, c];
    });
    const whole = parts.length + 2 <= MOST_SIDES ? outlineOf(parts) : [];
    const isKept = whole.length > 0 && whole.every((_, k) => turnAt(points, whole, k) > -STRAIGHT);
    if (!isKept) split++;
    for (const ring of isKept ? [whole] : parts) origins[rings.push(ring) - 1] = first;
  }

  const { nodesOn, merged } = findHangingNodes(source);
  const withNodes = rings.map((ring) =>
    ring.flatMap((a, k) => [merged(a), ...nodesOn(a, ring[(k + 1) % ring.length])]),
  );
  const crowded = withNodes.findIndex((ring) => ring.length > MOST_SIDES);
  if (crowded >= 0) {
    throw meshError(
      source,
      `with its hanging nodes, ${elementLabel(source, origins[crowded])} has ${withNodes[crowded].length} sides, and the limit is ${MOST_SIDES}. Grade the mesh more gently there.`,
    );
  }
  const notes = [...(source.notes ?? [])];
  if (split > 0)
    notes.push(
      `Cells that are not convex or have over ${MOST_SIDES} corners (${split}) were split into triangles.`,
    );
  const { cellNumbers, cellData, boundaries } = source;
  const cells = padded(withNodes);
  return {
    ...source,
    ...(cells.sidesPerCell > 3 && { polygons: cells }),
    triangles: triangles.map(merged),
    boundaries: new Map(
      [...(boundaries ?? [])].map(([name, ends]) => [name, cutAt(ends, nodesOn).map(merged)]),
    ),
    cellData: cellData && new Map([...cellData].map(([name, array]) => [name, pick(array, origins)])),
    cellNumbers: cellNumbers && Uint32Array.from(origins, (triangle) => cellNumbers[triangle]),
    notes,
  };
}

/** The corners round some anticlockwise triangles, from the first one's first. */
function outlineOf(parts: number[][]): number[] {
  const sides = parts.flatMap((part) => part.map((from, k) => [from, part[(k + 1) % 3]]));
  const outer = sides.filter(([from, to]) => !sides.some((other) => other[0] === to && other[1] === from));
  const ring = [parts[0][0]];
  while (ring.length < outer.length) ring.push(outer.find(([from]) => from === ring.at(-1))?.[1] ?? ring[0]);
  return ring;
}

function padded(rings: number[][]): Polygons {
  const sidesPerCell = rings.reduce((most, ring) => Math.max(most, ring.length), 3);
  const corners = new Uint32Array(sidesPerCell * rings.length);
  rings.forEach((ring, cell) => {
    corners.fill(ring[0], sidesPerCell * cell, sidesPerCell * (cell + 1)).set(ring, sidesPerCell * cell);
  });
  return { sidesPerCell, corners };
}

/** Named edges, cut into pieces at the points that `nodesOn` finds along them in either direction. */
export function cutAt(ends: Uint32Array, nodesOn: (from: number, to: number) => number[]): Uint32Array {
  const pieces: number[] = [];
  for (let at = 0; at < ends.length; at += 2) {
    const [a, b] =
      nodesOn(ends[at], ends[at + 1]).length > 0 ? [ends[at], ends[at + 1]] : [ends[at + 1], ends[at]];
    pieces.push(a, ...nodesOn(a, b).flatMap((node) => [node, node]), b);
  }
  return Uint32Array.from(pieces);
}
