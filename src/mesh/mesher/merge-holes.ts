// Turns holes that touch, overlap or cross the outline into rings that the mesher can take.
import { area, difference, EndType, FillRule, inflatePaths, JoinType, type Path64, union } from 'clipper2-ts';
import Flatbush from 'flatbush';
import { formatPoint, InputError } from '../../errors.ts';
import { boxOf } from '../box.ts';
import {
  distance,
  encloses,
  namesOfRing,
  nearestOn,
  type Outline,
  type Point,
  readOutline,
} from './outline.ts';

/** Clipper works in integers. The widest gap that is closed has so many of its units. */
const UNITS_IN_GAP = 2 ** 16;
/** The domain shrinks by so many units, which parts the corners where it touches itself. */
const INSET = 8;
/** Corners sharper than 2 asin(1 / this) lose their tips. */
const MITRE_LIMIT = 20;

/** A side as it was given. */
interface Side {
  from: Point;
  to: Point;
  ring: number;
  name: string;
}

/** Holes that are nearer to each other than `gap` become one. Of what is left, the largest piece is kept. */
export function mergeHoles(request: Outline, gap: number): Outline & { notes: string[] } {
  readOutline({ outline: request.outline, sides: request.sides });
  const rings = [request.outline, ...(request.holes ?? [])];
  const [x0, y0, x1, y1] = boxOf(request.outline.flat());
  const unit = Math.max(gap / UNITS_IN_GAP, Math.max(x1 - x0, y1 - y0) * 2 ** -40);
  const [outline, ...holes] = rings.map((ring): Path64 => {
    const path = ring.map(([x, y]) => ({ x: Math.round((x - x0) / unit), y: Math.round((y - y0) / unit) }));
    return area(path) < 0 ? path.reverse() : path;
  });
  const grown = (paths: Path64[], by: number): Path64[] =>
    inflatePaths(paths, by, JoinType.Miter, EndType.Polygon, MITRE_LIMIT);
  const solid = union(holes, FillRule.NonZero);
  const closed = union([...solid, ...grown(grown(solid, gap / unit / 2), -gap / unit / 2)], FillRule.NonZero);
  const paths = grown(difference([outline], closed, FillRule.NonZero), -INSET).toSorted(
    (a, b) => area(b) - area(a),
  );
  if (paths.length === 0) throw new InputError('The holes cover all of the outline. Check which is which.');
  const [outer, ...others] = paths.map((path) =>
    path.map(({ x, y }): Point => [x0 + unit * x, y0 + unit * y]),
  );
  const cutOff = others.filter((_, index) => area(paths[index + 1]) > 0);
  const inner = others.filter(
    (ring) =>
      !cutOff.includes(ring) && encloses(outer, ring[0]) && !cutOff.some((piece) => encloses(piece, ring[0])),
  );
  const given = new GivenSides(request, rings);
  const [kept, ...keptHoles] = given.restore([outer, ...inner], 8 * INSET * unit, gap);

  const lost = paths.slice(1).reduce((sum, path) => sum + Math.max(area(path), 0) * unit ** 2, 0);
  const notes = [
    keptHoles.length !== holes.length &&
      `The ${holes.length} holes became ${keptHoles.length}: those that touch or overlap were merged, and what lies beyond the outline was left out.`,
    cutOff.length > 0 &&
      `Pieces that the holes cut off (${cutOff.length}, with an area of ${Number(lost.toPrecision(4))}), such as at ${formatPoint(...cutOff[0][0])}, were left out.`,
  ];
  return {
    ...request,
    outline: kept,
    sides: given.namesAlong(kept),
    holes: keptHoles,
    holeNames: keptHoles.map((ring) => given.namesAlong(ring)),
    notes: notes.filter((note) => note !== false),
  };
}

class GivenSides {
  private readonly sides: Side[];
  private readonly index: Flatbush;

  constructor(request: Outline, rings: (readonly Point[])[]) {
    this.sides = rings.flatMap((corners, ring) => {
      const names = namesOfRing(request, ring);
      const sides = corners.map((from, k) => ({
        from,
        to: corners[(k + 1) % corners.length],
        ring,
        name: typeof names === 'string' ? names : (names[k] ?? names[0]),
      }));
      return sides.filter(({ from, to }) => distance(from, to) > 0);
    });
    this.index = new Flatbush(this.sides.length);
    for (const { from, to } of this.sides) this.index.add(...boxOf([...from, ...to]));
    this.index.finish();
  }

  /** Gives back the corners that rounding has moved by up to `slack` or dropped, and removes new sides shorter than `gap`. */
  restore(rings: Point[][], slack: number, gap: number): Point[][] {
    const ends = rings.flatMap((ring) => ring.map((from, k) => [from, ring[(k + 1) % ring.length]]));
    const edges = new Flatbush(ends.length);
    for (const [from, to] of ends) edges.add(...boxOf([...from, ...to]));
    edges.finish();
    // Where the domain touched itself, its parts must stay apart.
    const isAlone = ([x, y]: Point, sides: number): boolean =>
      edges.search(
        x - slack,
        y - slack,
        x + slack,
        y + slack,
        (at) => distance(nearestOn(ends[at][0], ends[at][1], [x, y]), [x, y]) < slack,
      ).length <= sides;
    const ringOf = new Map<Point, number>();
    const restored = rings.map((ring) =>
      ring.flatMap((from, k) => {
        const to = ring[(k + 1) % ring.length];
        const near = this.near([from, to], slack);
        const same = near.find((side) => distance(side.from, from) < slack && isAlone(side.from, 2));
        const dropped = near
          .filter(
            (side) => side.ring === 0 && Math.min(distance(side.from, from), distance(side.from, to)) > gap,
          )
          .filter(
            (side) => distance(nearestOn(from, to, side.from), side.from) < slack && isAlone(side.from, 1),
          )
          .sort((a, b) => distance(a.from, from) - distance(b.from, from));
        for (const side of [same ?? [], dropped].flat()) ringOf.set(side.from, side.ring);
        return [same?.from ?? from, ...dropped.map((side) => side.from)];
      }),
    );
    // Tidying can make a ring cross another that it all but touched.
    const tidy = restored.map((ring) => withoutShortSides(ring, gap, ringOf));
    return [tidy, restored.map((ring) => withoutShortSides(ring, slack, ringOf))].find(isSound) ?? rings;
  }

  /** For each side of a ring, the name of the given side that is nearest to its middle. */
  namesAlong(ring: Point[]): string[] {
    return ring.map((from, k) => {
      const to = ring[(k + 1) % ring.length];
      const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      const gapTo = (side: Side): number => distance(nearestOn(side.from, side.to, middle), middle);
      const first = this.sides[this.index.neighbors(...middle, 1)[0]];
      return this.near([middle], gapTo(first)).reduce(
        (best, side) => (gapTo(side) < gapTo(best) ? side : best),
        first,
      ).name;
    });
  }

  private near(points: Point[], reach: number): Side[] {
    const [x0, y0, x1, y1] = boxOf(points.flat());
    return this.index.search(x0 - reach, y0 - reach, x1 + reach, y1 + reach).map((at) => this.sides[at]);
  }
}

function isSound([outline, ...holes]: Point[][]): boolean {
  try {
    readOutline({ outline, holes });
    return true;
  } catch {
    return false;
  }
}

/** Sides between two corners of one given ring are the user's own, and stay. Of the others, a given corner is kept before a new one. */
function withoutShortSides(ring: Point[], shortest: number, ringOf: Map<Point, number>): Point[] {
  const kept = [...ring];
  for (let k = 0; k < kept.length && kept.length > 3; ) {
    const next = (k + 1) % kept.length;
    const [from, to] = [kept[k], kept[next]];
    const isOwn = ringOf.has(from) && ringOf.get(from) === ringOf.get(to);
    if (isOwn || distance(from, to) >= shortest) k++;
    else {
      kept.splice(ringOf.has(to) && !ringOf.has(from) ? k : next, 1);
      k = Math.max(0, k - 1);
    }
  }
  return kept;
}
