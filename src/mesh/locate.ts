import type { Mesh } from './mesh.ts';
import { nextSide } from './sides.ts';

/** Cells in a leaf of the search tree, and children of each other node. */
const FAN_OUT = 8;

/** The smallest box round the cells; points that belong to none are left out. */
export function boundingBox({ corners, points }: Mesh): [x0: number, y0: number, x1: number, y1: number] {
  const [x0, y0, x1, y1] = groupBoxes(corners.length, corners.length, points, (corner) => corners[corner]);
  return [x0, y0, x1, y1];
}

/** x0, y0, x1 and y1 of each group of `size` consecutive points, out of `count`. */
export function groupBoxes(
  count: number,
  size: number,
  points: Float64Array,
  pointAt: (i: number) => number,
): Float64Array {
  const boxes = new Float64Array(4 * Math.ceil(count / size));
  for (let first = 0, box = 0; first < count; first += size, box += 4) {
    let x0 = Infinity;
    let y0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    for (let i = Math.min(first + size, count) - 1; i >= first; i--) {
      const p = 2 * pointAt(i);
      if (points[p] < x0) x0 = points[p];
      if (points[p] > x1) x1 = points[p];
      if (points[p + 1] < y0) y0 = points[p + 1];
      if (points[p + 1] > y1) y1 = points[p + 1];
    }
    boxes[box] = x0;
    boxes[box + 1] = y0;
    boxes[box + 2] = x1;
    boxes[box + 3] = y1;
  }
  return boxes;
}

/**
 * Returns a function that finds the cell holding a point, or -1. A point on an edge or on the boundary, to within
 * rounding, is inside. Of several cells that hold it, the one with the leftmost, then lowest, centroid wins.
 *
 * Cells follow a space-filling curve, so boxes round consecutive ones form a search tree at any grading.
 */
export function cellLocator(
  mesh: Pick<Mesh, 'sidesPerCell' | 'corners' | 'points' | 'centroids' | 'cellCount'>,
): (x: number, y: number) => number {
  const { sidesPerCell, corners, points, centroids, cellCount } = mesh;
  const levels = [groupBoxes(corners.length, sidesPerCell * FAN_OUT, points, (corner) => corners[corner])];
  for (let boxes = levels[0]; boxes.length > 4; levels.push(boxes)) {
    boxes = groupBoxes(boxes.length / 2, 2 * FAN_OUT, boxes, (corner) => corner);
  }
  const slack = 8 * Number.EPSILON * Math.max(...levels[levels.length - 1].map(Math.abs));

  /** Whether (x, y) is not to the right of the line from (x0, y0) to a point. */
  function isLeftOf(x0: number, y0: number, point: number, x: number, y: number): boolean {
    const dx = points[2 * point] - x0;
    const dy = points[2 * point + 1] - y0;
    return !(dx * (y - y0) - dy * (x - x0) < -slack * (Math.abs(dx) + Math.abs(dy)));
  }

  function holds(cell: number, x: number, y: number): boolean {
    const [cx, cy] = [centroids[2 * cell], centroids[2 * cell + 1]];
    for (let side = sidesPerCell * cell; side < sidesPerCell * (cell + 1); side++) {
      const [from, to] = [corners[side], corners[nextSide(mesh, side)]];
      if (isLeftOf(points[2 * from], points[2 * from + 1], to, x, y)) continue;
      // Rounding may dent a polygon at a hanging node, so there a side speaks only for its own sector.
      if (sidesPerCell === 3 || (isLeftOf(cx, cy, from, x, y) && isLeftOf(x, y, to, cx, cy))) return false;
    }
    return true;
  }

  function precedes(a: number, b: number): boolean {
    const gap = centroids[2 * a] - centroids[2 * b];
    return Math.abs(gap) > slack ? gap < 0 : centroids[2 * a + 1] < centroids[2 * b + 1];
  }

  function search(level: number, node: number, x: number, y: number, best: number): number {
    const boxes = levels[level];
    const inColumn = x >= boxes[4 * node] - slack && x <= boxes[4 * node + 2] + slack;
    if (!(inColumn && y >= boxes[4 * node + 1] - slack && y <= boxes[4 * node + 3] + slack)) return best;
    const end = Math.min(FAN_OUT * (node + 1), level > 0 ? levels[level - 1].length / 4 : cellCount);
    for (let child = FAN_OUT * node; child < end; child++) {
      if (level > 0) best = search(level - 1, child, x, y, best);
      else if (holds(child, x, y) && (best < 0 || precedes(child, best))) best = child;
    }
    return best;
  }

  return (x, y) => search(levels.length - 1, 0, x, y, -1);
}
