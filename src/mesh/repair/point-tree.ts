import { scramble } from '../../formats/io/bytes.ts';

const LEAF_SIZE = 8;

/** A k-d tree over some of a mesh's points, to find those that lie on a segment. */
export class PointTree {
  private readonly xy: Float64Array;
  /** Each range has its median in the middle, by x and by y in turn. */
  private readonly order: Uint32Array;

  constructor(xy: Float64Array, points: Uint32Array) {
    this.xy = xy;
    this.order = points.slice();
    this.arrange(0, points.length - 1, 0);
  }

  /** Visits the points within `reach` of the segment from point a to point b, which may be one point. */
  near(a: number, b: number, reach: number, visit: (point: number) => void): void {
    const { xy, order } = this;
    const start = [xy[2 * a], xy[2 * a + 1]];
    const step = [xy[2 * b] - start[0], xy[2 * b + 1] - start[1]];
    const squaredLength = step[0] ** 2 + step[1] ** 2 || 1;
    const test = (point: number): void => {
      const dx = xy[2 * point] - start[0];
      const dy = xy[2 * point + 1] - start[1];
      const t = Math.min(1, Math.max(0, (dx * step[0] + dy * step[1]) / squaredLength));
      if ((dx - t * step[0]) ** 2 + (dy - t * step[1]) ** 2 <= reach ** 2) visit(point);
    };
    // Only the part of the segment from t0 to t1 comes near the range.
    const search = (first: number, last: number, axis: number, t0: number, t1: number): void => {
      if (t0 > t1) return;
      if (last - first < LEAF_SIZE) {
        for (let i = first; i <= last; i++) test(order[i]);
        return;
      }
      const middle = (first + last) >> 1;
      test(order[middle]);
      const gap = xy[2 * order[middle] + axis] - start[axis];
      const leavesLow = (gap + reach) / step[axis];
      const entersHigh = (gap - reach) / step[axis];
      if (step[axis] > 0) {
        search(first, middle - 1, 1 - axis, t0, Math.min(t1, leavesLow));
        search(middle + 1, last, 1 - axis, Math.max(t0, entersHigh), t1);
      } else if (step[axis] < 0) {
        search(first, middle - 1, 1 - axis, Math.max(t0, leavesLow), t1);
        search(middle + 1, last, 1 - axis, t0, Math.min(t1, entersHigh));
      } else {
        if (gap >= -reach) search(first, middle - 1, 1 - axis, t0, t1);
        if (gap <= reach) search(middle + 1, last, 1 - axis, t0, t1);
      }
    };
    search(0, order.length - 1, 0, 0, 1);
  }

  private arrange(first: number, last: number, axis: number): void {
    if (last - first < LEAF_SIZE) return;
    const { xy, order } = this;
    const middle = (first + last) >> 1;
    // Hoare's selection. A scrambled pivot keeps the regular numbering of a rim from making it quadratic.
    for (let low = first, high = last; low < high; ) {
      const pivot = xy[2 * order[low + ((scramble(low + high) >>> 1) % (high - low + 1))] + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (xy[2 * order[i] + axis] < pivot) i++;
        while (xy[2 * order[j] + axis] > pivot) j--;
        if (i > j) break;
        const swapped = order[i];
        order[i++] = order[j];
        order[j--] = swapped;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
    this.arrange(first, middle - 1, 1 - axis);
    this.arrange(middle + 1, last, 1 - axis);
  }
}
