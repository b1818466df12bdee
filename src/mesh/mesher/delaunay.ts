import { incircle, orient2d } from 'robust-predicates';
import type { Triangulation } from '../mesh.ts';
import { cellOf, nextSide, previousSide } from '../triangles.ts';

/** What `insert` and `splitBoundary` return, unless it is the boundary side that stands in the way. */
export const INSERTED = -1;
const IMPOSSIBLE = -2;

/** A point from which a boundary side fills more than 100° is too close to it: this is the cosine, squared. */
const ENCROACHING = 0.03;

/** A constrained Delaunay triangulation that can grow. Sides are numbered as in `Mesh`. */
export class DelaunayMesh {
  pointCount = 0;
  cellCount = 0;
  points = new Float64Array(0);
  /** By point: the edge length wanted there. */
  sizes = new Float64Array(0);
  /** By point: the boundary side that starts there, or -1 for an inner point. */
  boundarySides = new Int32Array(0);
  corners = new Uint32Array(0);
  /** By side: its twin, or ~s on the boundary, where s is the side of the outline that it is part of. */
  twins = new Int32Array(0);
  /** The cells that the latest insertion made. Side 0 of each faces the new point. */
  readonly fan: number[] = [];
  /** By point on a breakline: its neighbours along breaklines. No edge between those is ever flipped. */
  readonly breaks = new Map<number, number[]>();

  /** By cell: the latest search that reached it. */
  private visits = new Int32Array(0);
  private search = 0;
  private readonly pending: number[] = [];
  /** Three numbers for each side of the cavity, anticlockwise: its two ends and its twin. */
  private readonly wall: number[] = [];

  constructor(expectedPoints: number) {
    this.reserve(Math.ceil(expectedPoints));
  }

  addPoint(x: number, y: number, size: number): number {
    if (this.pointCount === this.sizes.length) this.reserve(Math.ceil(1.5 * this.pointCount) + 16);
    this.points[2 * this.pointCount] = x;
    this.points[2 * this.pointCount + 1] = y;
    this.sizes[this.pointCount] = size;
    this.boundarySides[this.pointCount] = -1;
    return this.pointCount++;
  }

  link(side: number, twin: number): void {
    this.twins[side] = twin;
    if (twin >= 0) this.twins[twin] = side;
    else this.boundarySides[this.corners[side]] = side;
  }

  /** Whether a side lies on the boundary or on a breakline. */
  isFixed(side: number): boolean {
    if (this.twins[side] < 0) return true;
    return (
      this.breaks.size > 0 &&
      this.breaks.get(this.corners[side])?.includes(this.corners[nextSide(side)]) === true
    );
  }

  /** Makes the edge between two points a part of a breakline, in place of the first one's edge to `replaced`. */
  fix(a: number, b: number, replaced?: number): void {
    const others = (point: number): number[] =>
      (this.breaks.get(point) ?? []).filter((other) => other !== replaced);
    this.breaks.set(a, [...others(a), b]).set(b, [...(this.breaks.get(b) ?? []), a]);
  }

  /** Whether (x, y) lies strictly on the inner side of a side. Exact. */
  faces(side: number, x: number, y: number): boolean {
    const { points, corners } = this;
    const a = 2 * corners[side];
    const b = 2 * corners[nextSide(side)];
    // The library's y axis points down.
    return orient2d(points[a], points[a + 1], points[b], points[b + 1], x, y) < 0;
  }

  /** Flips edges until every one is locally Delaunay (Lawson). */
  restoreDelaunay(): void {
    const { pending, twins, corners, points } = this;
    for (let first = 0; first < 3 * this.cellCount; first++) {
      if (twins[first] < first) continue;
      for (let side: number | undefined = first; side !== undefined; side = pending.pop()) {
        const twin = twins[side];
        if (this.isFixed(side)) continue;
        const apex = 2 * corners[previousSide(twin)];
        if (!this.encircles(cellOf(side), points[apex], points[apex + 1])) continue;
        this.flip(side, twin);
        pending.push(side, nextSide(side), twin, nextSide(twin));
      }
    }
  }

  /** Adds an inner point that lies in the circumcircle of `cell` (Bowyer–Watson), unless a fixed side is too close. */
  insert(cell: number, x: number, y: number, keepsClear = true): number {
    this.pending.push(3 * cell + 2, 3 * cell + 1, 3 * cell);
    const outcome = this.findCavity([cell], x, y, keepsClear);
    if (outcome !== INSERTED) return outcome;
    this.fillAround(this.addPoint(x, y, 0));
    return INSERTED;
  }

  /** Adds a point on a side of a breakline. */
  splitBreak(side: number, x: number, y: number): number {
    const twin = this.twins[side];
    const [from, to] = [this.corners[side], this.corners[twin]];
    this.pending.push(previousSide(twin), nextSide(twin), previousSide(side), nextSide(side));
    if (this.findCavity([cellOf(side), cellOf(twin)], x, y, false) !== INSERTED) return IMPOSSIBLE;
    const point = this.addPoint(x, y, 0);
    this.fillAround(point);
    this.fix(from, point, to);
    this.fix(to, point, from);
    return INSERTED;
  }

  /** Adds a point on a boundary side. */
  splitBoundary(side: number, x: number, y: number, size: number): number {
    const label = this.twins[side];
    this.pending.push(previousSide(side), nextSide(side));
    if (this.findCavity([cellOf(side)], x, y, false) !== INSERTED) return IMPOSSIBLE;
    this.fillCavity(this.addPoint(x, y, size));
    this.link(3 * this.fan[0] + 2, label);
    this.link(3 * this.fan[this.fan.length - 1] + 1, label);
    return INSERTED;
  }

  /** `names[s]` is the boundary to which side s of the outline belongs. */
  toTriangulation(names: string[]): Triangulation {
    const pairs = new Map(names.map((name): [string, number[]] => [name, []]));
    for (const side of this.boundarySides.subarray(0, this.pointCount)) {
      if (side >= 0)
        pairs.get(names[~this.twins[side]])?.push(this.corners[side], this.corners[nextSide(side)]);
    }
    return {
      points: this.points.slice(0, 2 * this.pointCount),
      triangles: this.corners.slice(0, 3 * this.cellCount),
      boundaries: new Map([...pairs].map(([name, ends]) => [name, Uint32Array.from(ends)])),
    };
  }

  /** Collects in `fan` the cells whose circumcircles hold (x, y), and in `wall` the sides round them. */
  private findCavity(starts: number[], x: number, y: number, keepOffBoundary: boolean): number {
    const { pending, fan, wall, twins, corners, visits } = this;
    let outcome = INSERTED;
    fan.length = wall.length = 0;
    this.search++;
    for (const start of starts) {
      fan.push(start);
      visits[start] = this.search;
    }
    for (let side = pending.pop(); side !== undefined; side = pending.pop()) {
      const twin = twins[side];
      const isFixed = this.isFixed(side);
      if (!isFixed && visits[cellOf(twin)] !== this.search && this.encircles(cellOf(twin), x, y)) {
        visits[cellOf(twin)] = this.search;
        fan.push(cellOf(twin));
        pending.push(previousSide(twin), nextSide(twin));
        continue;
      }
      wall.push(corners[side], corners[nextSide(side)], twin);
      if (!this.faces(side, x, y)) outcome = isFixed ? side : outcome === INSERTED ? IMPOSSIBLE : outcome;
      else if (isFixed && keepOffBoundary && outcome < 0 && this.encroaches(side, x, y)) outcome = side;
    }
    return outcome;
  }

  private fillAround(point: number): void {
    this.fillCavity(point);
    this.link(3 * this.fan[0] + 2, 3 * this.fan[this.fan.length - 1] + 1);
  }

  /** Joins each side of the wall to the point. The first and the last cell are left to be linked. */
  private fillCavity(point: number): void {
    const { fan, wall, corners } = this;
    while (3 * fan.length < wall.length) fan.push(this.cellCount++);
    for (let i = 0; i < fan.length; i++) {
      const side = 3 * fan[i];
      corners[side] = wall[3 * i];
      corners[side + 1] = wall[3 * i + 1];
      corners[side + 2] = point;
      this.link(side, wall[3 * i + 2]);
      if (i > 0) this.link(side + 2, 3 * fan[i - 1] + 1);
    }
  }

  /** Turns an edge to join the corners that face it. It becomes the side before `side` and before `twin`. */
  flip(side: number, twin: number): void {
    const { corners, twins } = this;
    const [before, twinBefore] = [previousSide(side), previousSide(twin)];
    const [outer, twinOuter] = [twins[before], twins[twinBefore]];
    corners[side] = corners[twinBefore];
    corners[twin] = corners[before];
    this.link(side, twinOuter);
    this.link(twin, outer);
    this.link(before, twinBefore);
  }

  private encircles(cell: number, x: number, y: number): boolean {
    const { points: p, corners } = this;
    const a = 2 * corners[3 * cell];
    const b = 2 * corners[3 * cell + 1];
    const c = 2 * corners[3 * cell + 2];
    return incircle(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1], x, y) > 0;
  }

  private encroaches(side: number, x: number, y: number): boolean {
    const { points, corners } = this;
    const [a, b] = [2 * corners[side], 2 * corners[nextSide(side)]];
    const [ax, ay, bx, by] = [points[a] - x, points[a + 1] - y, points[b] - x, points[b + 1] - y];
    const dot = ax * bx + ay * by;
    return dot < 0 && dot * dot > ENCROACHING * (ax * ax + ay * ay) * (bx * bx + by * by);
  }

  /** With h holes and r ≥ 3h + 3 points on the boundary, n points make 2n + 2h − r − 2 < 2n cells. */
  private reserve(pointCount: number): void {
    this.points = copyInto(new Float64Array(2 * pointCount), this.points);
    this.sizes = copyInto(new Float64Array(pointCount), this.sizes);
    this.boundarySides = copyInto(new Int32Array(pointCount), this.boundarySides);
    this.corners = copyInto(new Uint32Array(6 * pointCount), this.corners);
    this.twins = copyInto(new Int32Array(6 * pointCount), this.twins);
    this.visits = new Int32Array(2 * pointCount);
  }
}

function copyInto<T extends Float64Array | Int32Array | Uint32Array>(larger: T, values: T): T {
  larger.set(values);
  return larger;
}
