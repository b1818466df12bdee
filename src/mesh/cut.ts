import { boxesMeet, boxOf } from './box.ts';
import type { Mesh } from './mesh.ts';
import { type Point, turn } from './mesher/outline.ts';
import { cellOf, isPadding, leadingSide, midpoint, scaledNormal, sideLength } from './sides.ts';

/** An edge that stands in for a piece of a line. */
export interface CutEdge {
  /** The edge's leading side. */
  side: number;
  /** 1 if what leaves through that side passes to the right of the line, and -1 if to the left. */
  sign: number;
  /** The edge's length as seen across the line, as a share of its own. It is negative where the edge doubles back. */
  projection: number;
}

/** A way out through the boundary goes on for this share of its length, so that a line along the boundary cuts it. */
const OVERSHOOT = 1e-3;

/**
 * The edges whose two cells a line parts: it crosses the way from one centroid through the edge's midpoint to the other.
 * Whatever passes from one side of the line to the other must go through them, on any mesh.
 */
export function edgesCutBy(mesh: Mesh, line: readonly Point[]): CutEdge[] {
  const { twins, centroids } = mesh;
  const box = boxOf(line.flat());
  const pieces = line.slice(1).map((to, k) => ({ from: line[k], to, box: boxOf([...line[k], ...to]) }));
  const middleOf = (side: number): Point => [midpoint(mesh, side, 0), midpoint(mesh, side, 1)];
  const centreOf = (side: number): Point => [
    centroids[2 * cellOf(mesh, side)],
    centroids[2 * cellOf(mesh, side) + 1],
  ];
  const cuts: CutEdge[] = [];
  for (let side = 0; side < twins.length; side++) {
    if (isPadding(mesh, side) || leadingSide(mesh, side) !== side) continue;
    const [centre, middle] = [centreOf(side), middleOf(side)];
    const beyond: Point = [
      middle[0] + OVERSHOOT * (middle[0] - centre[0]),
      middle[1] + OVERSHOOT * (middle[1] - centre[1]),
    ];
    // Across a periodic join, the way goes on from the edge's other copy.
    const onward = twins[side] < 0 ? undefined : [middleOf(twins[side]), centreOf(twins[side])];
    const isOpen = !onward || onward[0][0] !== middle[0] || onward[0][1] !== middle[1];
    if (isOpen && onward)
      onward[0] = [onward[0][0] + beyond[0] - middle[0], onward[0][1] + beyond[1] - middle[1]];
    let [sign, projection] = [0, 0];
    for (const [start, end] of [[centre, isOpen ? beyond : middle], ...(onward ? [onward] : [])]) {
      const near = boxOf([start[0], start[1], end[0], end[1]]);
      for (const { from, to, box: own } of boxesMeet(near, box) ? pieces : []) {
        // A point on a line counts as to its right, so a way through a corner is counted once.
        if (!boxesMeet(near, own) || turn(start, end, from) > 0 === turn(start, end, to) > 0) continue;
        const passage = Number(turn(from, to, start) > 0) - Number(turn(from, to, end) > 0);
        const across =
          scaledNormal(mesh, side, 0) * (to[1] - from[1]) - scaledNormal(mesh, side, 1) * (to[0] - from[0]);
        sign += passage;
        projection +=
          (passage * across) / (Math.hypot(to[0] - from[0], to[1] - from[1]) * sideLength(mesh, side));
      }
    }
    if (sign !== 0) cuts.push({ side, sign, projection });
  }
  return cuts;
}

/** The length of the part of a line that lies on a mesh. Stretches shorter than `spacing` may be missed. */
export function lengthWithin(
  line: readonly Point[],
  locate: (x: number, y: number) => number,
  spacing: number,
): number {
  let total = 0;
  for (const [k, [x1, y1]] of line.slice(1).entries()) {
    const [x0, y0] = line[k];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const isOn = (share: number): boolean => locate(x0 + share * (x1 - x0), y0 + share * (y1 - y0)) >= 0;
    const shareOn = (from: number, to: number): number => {
      const middle = (from + to) / 2;
      const isSettled = (to - from) * length < spacing && isOn(from) === isOn(to);
      if (isSettled || to - from < (isOn(from) === isOn(to) ? 1e-5 : 1e-9)) return isOn(from) ? to - from : 0;
      return shareOn(from, middle) + shareOn(middle, to);
    };
    total += length * shareOn(0, 1);
  }
  return total;
}
