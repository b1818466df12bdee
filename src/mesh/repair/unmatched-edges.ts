import { groupBy, List, scramble } from '../../lists.ts';
import { doubleArea } from '../plane.ts';
import { cellOf, nextSide } from '../triangles.ts';

/** The edges that belong to one triangle only. Each has its triangle on its left. */
export interface UnmatchedEdges {
  from: Uint32Array;
  to: Uint32Array;
  /** 1 for the edges that one of the given lists names. */
  named: Uint8Array;
}

/** The sides with both ends on the boundary. Around any other point, each neighbour occurs twice and cancels. */
function candidateSides(triangles: Uint32Array, pointCount: number): Uint32Array {
  const unpaired = new Int32Array(pointCount);
  for (let first = 0; first < triangles.length; first += 3) {
    const all = scramble(triangles[first]) ^ scramble(triangles[first + 1]) ^ scramble(triangles[first + 2]);
    for (let k = first; k < first + 3; k++) unpaired[triangles[k]] ^= all ^ scramble(triangles[k]);
  }
  const sides = new List(Uint32Array);
  for (let side = 0; side < triangles.length; side++) {
    if (unpaired[triangles[side]] !== 0 && unpaired[triangles[nextSide(side)]] !== 0) sides.push(side);
  }
  return sides.view();
}

/** Accepts any triangles, even those that `buildMesh` will refuse. */
export function findUnmatchedEdges(
  xy: Float64Array,
  triangles: Uint32Array,
  namedEdges: Uint32Array[],
): UnmatchedEdges {
  const pointCount = xy.length / 2;
  const candidates = candidateSides(triangles, pointCount);
  const sides = groupBy(candidates.length, pointCount, (i) =>
    Math.min(triangles[candidates[i]], triangles[nextSide(candidates[i])]),
  );
  sides.items = sides.items.map((i) => candidates[i]);
  const pairs = new List(Uint32Array);
  for (const ends of namedEdges) for (const point of ends) pairs.push(point);
  const ends = pairs.view();
  const names = groupBy(ends.length / 2, pointCount, (edge) => Math.min(ends[2 * edge], ends[2 * edge + 1]));

  const [from, to, named] = [new List(Uint32Array), new List(Uint32Array), new List(Uint32Array)];
  // By upper point: how many sides reach it from the current lower point, and the last that named an edge to it.
  const uses = new Uint32Array(pointCount);
  const namedFrom = new Int32Array(pointCount).fill(-1);
  for (let lower = 0; lower < pointCount; lower++) {
    for (let i = names.starts[lower]; i < names.starts[lower + 1]; i++) {
      namedFrom[Math.max(ends[2 * names.items[i]], ends[2 * names.items[i] + 1])] = lower;
    }
    for (let i = sides.starts[lower]; i < sides.starts[lower + 1]; i++) {
      uses[Math.max(triangles[sides.items[i]], triangles[nextSide(sides.items[i])])]++;
    }
    for (let i = sides.starts[lower]; i < sides.starts[lower + 1]; i++) {
      const side = sides.items[i];
      const a = triangles[side];
      const b = triangles[nextSide(side)];
      const upper = Math.max(a, b);
      if (uses[upper] === 1 && a !== b) {
        const first = 3 * cellOf(side);
        const anticlockwise =
          doubleArea(xy, triangles[first], triangles[first + 1], triangles[first + 2]) > 0;
        from.push(anticlockwise ? a : b);
        to.push(anticlockwise ? b : a);
        named.push(namedFrom[upper] === lower ? 1 : 0);
      }
      uses[upper] = 0;
    }
  }
  return { from: from.view(), to: to.view(), named: Uint8Array.from(named.view()) };
}
