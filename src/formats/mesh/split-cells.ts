import earcut from 'earcut';
import { formatPoint } from '../../errors.ts';
import { scramble } from '../../lists.ts';
import { MAX_CELLS } from '../../mesh/limits.ts';
import { doubleArea, STRAIGHT, splitConvex, squaredDistance, turnAt } from '../../mesh/plane.ts';
import { MAX_POLYGON_CORNERS } from '../io/limits.ts';
import type { Draft } from './draft.ts';

/** Largest for an equilateral triangle, and signed as its area. */
function shape(xy: Float64Array, a: number, b: number, c: number): number {
  return (
    doubleArea(xy, a, b, c) /
    (squaredDistance(xy, a, b) + squaredDistance(xy, b, c) + squaredDistance(xy, c, a))
  );
}

/** The shape of the worse half when cutting from a to c; negative if that diagonal runs outside. */
function cutQuality(xy: Float64Array, a: number, b: number, c: number, d: number): number {
  const first = shape(xy, a, b, c);
  const second = shape(xy, a, c, d);
  return first * second < 0 ? -1 : Math.min(Math.abs(first), Math.abs(second));
}

/** The triangles of a polygon, or undefined if its sides cross. */
function splitPolygon(xy: Float64Array, ring: number[]): number[] | undefined {
  if (ring.length === 4) {
    const [a, b, c, d] = ring;
    const first = cutQuality(xy, a, b, c, d);
    const second = cutQuality(xy, b, c, d, a);
    if (first < 0 && second < 0) return undefined;
    // The margin keeps rounding from choosing the diagonals of rectangles.
    return second > first * 1.001 ? [b, c, d, b, d, a] : [a, b, c, a, c, d];
  }
  // Ear clipping may leave out the corners on a straight side, or make flat triangles of them.
  const turns = ring.map((_, k) => turnAt(xy, ring, k));
  const total = turns.reduce((sum, turn) => sum + turn);
  const isConvex =
    Math.abs(Math.abs(total) - 2 * Math.PI) < 1 && turns.every((turn) => turn * Math.sign(total) > -STRAIGHT);
  const triangles = earcut(ring.flatMap((p) => [xy[2 * p], xy[2 * p + 1]])).map((corner) => ring[corner]);
  const isWhole = triangles.length === 3 * (ring.length - 2);
  const isFlat = (first: number): boolean =>
    Math.abs(shape(xy, triangles[first], triangles[first + 1], triangles[first + 2])) < 1e-9;
  if (isConvex && (!isWhole || triangles.some((_, at) => at % 3 === 0 && isFlat(at))))
    return splitConvex(xy, ring);
  if (!isWhole) return undefined;
  let enclosed = 0;
  let covered = 0;
  for (let i = 0; i < ring.length - 2; i++) {
    enclosed += doubleArea(xy, ring[0], ring[i + 1], ring[i + 2]);
    covered += Math.abs(doubleArea(xy, triangles[3 * i], triangles[3 * i + 1], triangles[3 * i + 2]));
  }
  return covered <= Math.abs(enclosed) * (1 + 1e-6) ? triangles : undefined;
}

/** Flags the cells that have the same corners as an earlier one. */
function findRepeats(corners: Uint32Array, starts: Uint32Array): Uint8Array {
  const count = starts.length - 1;
  const repeats = new Uint8Array(count);
  const hashes = new Int32Array(count);
  const mask = 2 ** Math.ceil(Math.log2(2 * count)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const key = (cell: number): string =>
    corners
      .slice(starts[cell], starts[cell + 1])
      .sort()
      .join();
  for (let cell = 0; cell < count; cell++) {
    // A sum does not depend on the order of the corners.
    for (let k = starts[cell]; k < starts[cell + 1]; k++) hashes[cell] += scramble(corners[k]);
  }
  for (let cell = 0; cell < count; cell++) {
    let slot = hashes[cell] & mask;
    while (table[slot] >= 0 && (hashes[table[slot]] !== hashes[cell] || key(table[slot]) !== key(cell))) {
      slot = (slot + 1) & mask;
    }
    if (table[slot] < 0) table[slot] = cell;
    else repeats[cell] = 1;
  }
  return repeats;
}

/** Triangles for each distinct cell of a draft whose corners are indices, and the cell that each came from. */
export function splitCells(draft: Draft, isSilent = false): { triangles: Uint32Array; parents: Uint32Array } {
  const [xy, corners, starts] = [draft.xy.view(), draft.corners.view(), draft.starts.view()];
  const repeats = findRepeats(corners, starts);
  const most = corners.length - 2 * repeats.length;
  const triangles = new Uint32Array(3 * most);
  const parents = new Uint32Array(most);
  const fail = (cell: number, problem: string): never => {
    const p = corners[starts[cell]];
    return draft.fail(
      `element ${draft.cellNumbers.view()[cell]} at ${formatPoint(xy[2 * p], xy[2 * p + 1])} ${problem}`,
    );
  };
  let count = 0;
  let repeated = 0;
  let split = 0;
  for (let cell = 0; cell < repeats.length; cell++) {
    const start = starts[cell];
    const size = starts[cell + 1] - start;
    if (repeats[cell]) repeated++;
    else if (size === 3) {
      for (let k = 0; k < 3; k++) triangles[3 * count + k] = corners[start + k];
      parents[count++] = cell;
    } else {
      if (size > MAX_POLYGON_CORNERS)
        fail(cell, `has ${size} corners, and the limit is ${MAX_POLYGON_CORNERS}.`);
      // Some programs store a triangle as a quadrilateral with one corner twice.
      const ring: number[] = [];
      for (let k = 0; k < size; k++) {
        if (corners[start + k] !== corners[start + ((k + 1) % size)]) ring.push(corners[start + k]);
      }
      if (ring.length < 3) fail(cell, 'has zero area. Remove it.');
      const parts =
        (ring.length === 3 ? ring : splitPolygon(xy, ring)) ??
        fail(cell, 'has sides that cross or overlap. List its corners in order around it.');
      triangles.set(parts, 3 * count);
      for (let k = 0; k < parts.length; k += 3) parents[count++] = cell;
      if (ring.length > 3) split++;
    }
  }
  if (count > MAX_CELLS)
    draft.fail(`the cells make ${count} triangles, and the limit is ${MAX_CELLS}. Use a coarser mesh.`);
  if (split > 0 && !isSilent)
    draft.notes.push(`Cells with four or more corners (${split}) were split into triangles.`);
  if (repeated > 0) draft.notes.push(`Cells that the file repeats (${repeated}) were counted once.`);
  if (count === most) return { triangles, parents };
  return { triangles: triangles.slice(0, 3 * count), parents: parents.slice(0, count) };
}
