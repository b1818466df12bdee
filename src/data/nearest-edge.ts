import Flatbush from 'flatbush';

/** The point of a boundary that is nearest to some place. */
export interface EdgePoint {
  edge: number;
  /** From 0 at the edge's first point to 1 at its second. */
  share: number;
  distance: number;
  /** The edge's length. */
  length: number;
}

/** Searches the edges whose points stand in pairs in `ends`. */
export function nearestEdgeFinder(
  points: Float64Array,
  ends: Uint32Array,
): (x: number, y: number) => EdgePoint {
  const at = (end: number, axis: number): number => points[2 * ends[end] + axis];
  const index = new Flatbush(ends.length / 2);
  for (let end = 0; end < ends.length; end += 2) {
    const [x0, y0, x1, y1] = [at(end, 0), at(end, 1), at(end + 1, 0), at(end + 1, 1)];
    index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  }
  index.finish();

  return (x, y) => {
    const onEdge = (edge: number): EdgePoint => {
      const [px, py] = [x - at(2 * edge, 0), y - at(2 * edge, 1)];
      const [ex, ey] = [at(2 * edge + 1, 0) - at(2 * edge, 0), at(2 * edge + 1, 1) - at(2 * edge, 1)];
      const share = Math.min(1, Math.max(0, (px * ex + py * ey) / (ex * ex + ey * ey || 1)));
      return { edge, share, distance: norm(px - share * ex, py - share * ey), length: norm(ex, ey) };
    };
    // The edge in the nearest box need not be the nearest, but it bounds the search.
    const first = onEdge(index.neighbors(x, y, 1)[0] ?? 0);
    return index
      .neighbors(x, y, Number.POSITIVE_INFINITY, first.distance)
      .map(onEdge)
      .reduce((best, other) => (other.distance < best.distance ? other : best), first);
  };
}

/** Whether a place is off the boundary by no more than the rounding of a file's coordinates. */
export function liesOnEdge({ distance, length }: EdgePoint): boolean {
  return distance <= 1e-3 * length;
}

function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
