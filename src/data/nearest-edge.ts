import { hilbertOrder } from '../mesh/build/hilbert.ts';

/** The point of a rim that is nearest to some place. */
export interface RimPoint {
  edge: number;
  /** From 0 at the edge's first point to 1 at its second. */
  share: number;
  distance: number;
  /** The edge's length. */
  length: number;
}

/** Searches the edges whose points stand in pairs in `ends`. Edges lie in √n bundles, each within a circle. */
export function rimFinder(points: Float64Array, ends: Uint32Array): (x: number, y: number) => RimPoint {
  const at = (end: number, axis: number): number => points[2 * ends[end] + axis];
  const middles = Float64Array.from(ends, (_, i) => (at(i & ~1, i & 1) + at(i | 1, i & 1)) / 2);
  const order = hilbertOrder(middles);
  const size = Math.ceil(Math.sqrt(order.length));
  const bundles = Array.from({ length: Math.ceil(order.length / size) }, (_, index) => {
    const edges = order.subarray(index * size, (index + 1) * size);
    const [x, y] = middles.subarray(2 * edges[edges.length >> 1]);
    const gap = (end: number): number => norm(at(end, 0) - x, at(end, 1) - y);
    const radius = edges.reduce((most, edge) => Math.max(most, gap(2 * edge), gap(2 * edge + 1)), 0);
    return { edges, x, y, radius };
  });

  return (x, y) => {
    let bound = Number.POSITIVE_INFINITY;
    for (const bundle of bundles) bound = Math.min(bound, norm(x - bundle.x, y - bundle.y));
    let best: RimPoint = { edge: 0, share: 0, distance: Number.POSITIVE_INFINITY, length: 0 };
    for (const bundle of bundles) {
      if (norm(x - bundle.x, y - bundle.y) - bundle.radius > Math.min(bound, best.distance)) continue;
      for (const edge of bundle.edges) {
        const [px, py] = [x - at(2 * edge, 0), y - at(2 * edge, 1)];
        const [ex, ey] = [at(2 * edge + 1, 0) - at(2 * edge, 0), at(2 * edge + 1, 1) - at(2 * edge, 1)];
        const share = Math.min(1, Math.max(0, (px * ex + py * ey) / (ex * ex + ey * ey || 1)));
        const distance = norm(px - share * ex, py - share * ey);
        if (distance < best.distance) best = { edge, share, distance, length: norm(ex, ey) };
      }
    }
    return best;
  };
}

/** Whether a place is off the rim by no more than the rounding of a file's coordinates. */
export function isOnRim({ distance, length }: RimPoint): boolean {
  return distance <= 1e-3 * length;
}

function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
