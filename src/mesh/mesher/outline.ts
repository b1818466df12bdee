import { orient2d } from 'robust-predicates';
import { formatPoint, InputError } from '../../errors.ts';

export type Point = readonly [x: number, y: number];

export interface Outline {
  /** The corners of the outer boundary, in either direction. */
  outline: readonly Point[];
  holes?: readonly (readonly Point[])[];
  /** Entry k names the side from corner k to corner k + 1. The default is "outline". */
  sides?: readonly string[];
  /** For each hole one name, or one for each side. The defaults are "hole1", "hole2" and so on. */
  holeNames?: readonly (string | readonly string[])[];
  /** Lines that edges are to follow. */
  breaklines?: readonly (readonly Point[])[];
}

/** A hole meets another, or the outline. `mergeHoles` can mend that. */
export class Overlap extends InputError {}

/** A side of the outline or of a hole. The domain lies to its left. */
export interface Segment {
  from: Point;
  to: Point;
  name: string;
  /** 0 on the outline, k on hole k. */
  ring: number;
  /** The indices of its neighbours on the ring. */
  next: number;
  previous: number;
}

/** A checked outline: the segments ring by ring, and the shortest length that its coordinates can carry. */
export interface BoundaryLoops {
  segments: Segment[];
  resolution: number;
}

const ringLabel = (ring: number) => (ring === 0 ? 'the outline' : `hole ${ring}`);

/** The point of a segment that is nearest to p. */
export function nearestOn(from: Point, to: Point, p: Point): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const share = ((p[0] - from[0]) * dx + (p[1] - from[1]) * dy) / (dx * dx + dy * dy);
  return share >= 1 ? to : share > 0 ? [from[0] + share * dx, from[1] + share * dy] : from;
}

/** Positive if c lies to the left of the line from a to b. Exact. */
export const turn = (a: Point, b: Point, c: Point) =>
  -Math.sign(orient2d(a[0], a[1], b[0], b[1], c[0], c[1]));

export const distance = (a: Point, b: Point) => Math.hypot(b[0] - a[0], b[1] - a[1]);

export function readOutline({ outline, holes = [], sides, holeNames = [] }: Outline): BoundaryLoops {
  if (holeNames.length > holes.length) {
    throw new InputError(
      `There are ${holeNames.length} hole names for ${holes.length} holes. Remove the rest.`,
    );
  }
  const rings = [outline, ...holes];
  rings.forEach(checkCorners);
  const largest = (measure: (point: Point) => number) =>
    outline.reduce((most, p) => Math.max(most, measure(p)), 0);
  const resolution =
    1e-10 * largest((p) => distance(p, outline[0])) + 1e-14 * largest((p) => Math.hypot(...p));

  const segments = linkRings(
    rings.map((corners, ring) =>
      ringSides(corners, namesOfRing({ sides, holeNames }, ring), ring, resolution),
    ),
  );
  checkCrossings(segments);
  checkHoles(rings);
  return { segments, resolution };
}

export function namesOfRing(
  { sides, holeNames }: Pick<Outline, 'sides' | 'holeNames'>,
  ring: number,
): string | readonly string[] {
  return ring === 0 ? (sides ?? 'outline') : (holeNames?.[ring - 1] ?? `hole${ring}`);
}

export function linkRings(rings: Pick<Segment, 'from' | 'to' | 'name'>[][]): Segment[] {
  const segments: Segment[] = [];
  rings.forEach((own, ring) => {
    const first = segments.length;
    own.forEach((side, k) => {
      const [next, previous] = [1, own.length - 1].map((step) => first + ((k + step) % own.length));
      segments.push({ ...side, ring, next, previous });
    });
  });
  return segments;
}

function checkCorners(corners: readonly Point[], ring: number): void {
  const bad = corners.findIndex(
    (point) => point.length !== 2 || !point.every((value) => Math.abs(value) < 1e30),
  );
  if (bad < 0) return;
  throw new InputError(
    `Point ${bad + 1} of ${ringLabel(ring)} is [${corners[bad].join(', ')}]. It must be [x, y], finite and below 1e30.`,
  );
}

/** The sides of one ring without repeated points, turned so that the domain lies to their left. */
function ringSides(
  corners: readonly Point[],
  names: string | readonly string[],
  ring: number,
  resolution: number,
) {
  const kept = [...corners.keys()].filter(
    (k) => distance(corners[k], corners[(k + 1) % corners.length]) > resolution,
  );
  if (kept.length < 3) {
    throw new InputError(
      `At least 3 distinct points are needed for ${ringLabel(ring)}; it has ${kept.length}.`,
    );
  }
  const sideCount = kept.includes(corners.length - 1) ? corners.length : corners.length - 1;
  if (typeof names !== 'string' && names.length !== sideCount && names.length !== corners.length) {
    throw new InputError(
      `There are ${names.length} side names for the ${sideCount} sides of ${ringLabel(ring)}. Give one for each side.`,
    );
  }
  const sides = kept.map((k, i) => ({
    from: corners[k],
    to: corners[kept[(i + 1) % kept.length]],
    name: typeof names === 'string' ? names : names[k],
  }));
  const [x, y] = corners[0];
  const area = sides.reduce(
    (sum, { from, to }) => sum + (from[0] - x) * (to[1] - y) - (from[1] - y) * (to[0] - x),
    0,
  );
  if (area > 0 === (ring === 0)) return sides;
  return sides.reverse().map(({ from, to, name }) => ({ from: to, to: from, name }));
}

/** Sweeps along an oblique direction, so that the many segments of a straight side are not all compared. */
function checkCrossings(segments: Segment[]): void {
  const along = ([x, y]: Point) => 0.54 * x + 0.84 * y;
  const spans = segments.map(({ from, to }, index) => {
    return { index, low: Math.min(along(from), along(to)), high: Math.max(along(from), along(to)) };
  });
  spans.sort((a, b) => a.low - b.low);
  spans.forEach(({ index, high }, i) => {
    for (let j = i + 1; j < spans.length && spans[j].low <= high; j++) {
      const [a, b] = [segments[Math.min(index, spans[j].index)], segments[Math.max(index, spans[j].index)]];
      const place = meetingPoint(a, b, segments[a.next] === b, segments[b.next] === a);
      if (!place) continue;
      const other = a.ring === b.ring ? 'itself' : ringLabel(a.ring);
      const side = ({ from, to }: Segment) => `from ${formatPoint(...from)} to ${formatPoint(...to)}`;
      throw new (a.ring === b.ring ? InputError : Overlap)(
        `${b.ring === 0 ? 'The outline' : `Hole ${b.ring}`} crosses or touches ${other} at ${formatPoint(...place)}, ` +
          `where the side ${side(a)} meets the side ${side(b)}. Reorder or move those points.`,
      );
    }
  });
}

/** Where two segments meet, apart from the corner that neighbours share. */
function meetingPoint(a: Segment, b: Segment, bFollows: boolean, aFollows: boolean): Point | undefined {
  const between = (p: Point, { from, to }: Segment) =>
    (p[0] - from[0]) * (p[0] - to[0]) <= 0 && (p[1] - from[1]) * (p[1] - to[1]) <= 0;
  const liesOn = (p: Point, segment: Segment) =>
    between(p, segment) && turn(segment.from, segment.to, p) === 0;
  if (!bFollows && liesOn(a.to, b)) return a.to;
  if (!bFollows && liesOn(b.from, a)) return b.from;
  if (!aFollows && liesOn(a.from, b)) return a.from;
  if (!aFollows && liesOn(b.to, a)) return b.to;
  return crossing(a, b);
}

type Ends = Pick<Segment, 'from' | 'to'>;

/** Where each of two segments passes from one side of the other to the other side. */
export function crossing(a: Ends, b: Ends): Point | undefined {
  const straddles = (p: Ends, q: Ends) => turn(p.from, p.to, q.from) * turn(p.from, p.to, q.to) < 0;
  if (!straddles(a, b) || !straddles(b, a)) return undefined;
  const [start, end] = [a.from, a.to].map((p) => orient2d(...b.from, ...b.to, ...p));
  const share = start / (start - end);
  return [a.from[0] + share * (a.to[0] - a.from[0]), a.from[1] + share * (a.to[1] - a.from[1])];
}

/** No rings cross, so one point of a hole tells on which side of another ring it lies. */
function checkHoles(rings: (readonly Point[])[]): void {
  for (let hole = 1; hole < rings.length; hole++) {
    const point = rings[hole][0];
    const wrong = rings.findIndex(
      (corners, ring) => ring !== hole && encloses(corners, point) !== (ring === 0),
    );
    if (wrong < 0) continue;
    throw new (wrong === 0 ? InputError : Overlap)(
      `Hole ${hole}, at ${formatPoint(...point)}, lies ${wrong === 0 ? 'outside' : 'inside'} ${ringLabel(wrong)}. ` +
        'Move or remove it.',
    );
  }
}

export function encloses(corners: readonly Point[], point: Point): boolean {
  let inside = false;
  for (let k = 0, from = corners[corners.length - 1]; k < corners.length; from = corners[k++]) {
    const rises = corners[k][1] > point[1];
    if (rises !== from[1] > point[1] && rises === turn(from, corners[k], point) > 0) inside = !inside;
  }
  return inside;
}
