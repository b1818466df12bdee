// Puts breaklines into a mesh whose boundary has its nodes.
import { formatPoint, InputError } from '../../errors.ts';
import { cellOf, nextSide, previousSide } from '../triangles.ts';
import { spaceEvenly } from './boundary-nodes.ts';
import { type DelaunayMesh, INSERTED } from './delaunay.ts';
import type { Piece } from './junctions.ts';
import { crossing, distance, type Point, type Segment, turn } from './outline.ts';
import { GRADING, type SizeField } from './sizing.ts';

const tooClose = (place: Point): InputError =>
  new InputError(
    `Breaklines all but touch each other or the boundary near ${formatPoint(...place)}. Join them there, or move them apart.`,
  );

/** Point s of the mesh is the start of segment s. */
export function embedBreaklines(
  mesh: DelaunayMesh,
  segments: Segment[],
  pieces: Piece[],
  size: SizeField,
): void {
  if (pieces.length === 0) return;
  const numbers = new Map(segments.map(({ from }, s) => [from, s]));
  const add = (place: Point, wanted: number): number => {
    const cell = locate(mesh, place);
    if (cell < 0 || mesh.insert(cell, ...place, false) !== INSERTED) throw tooClose(place);
    mesh.sizes[mesh.pointCount - 1] = wanted;
    return mesh.pointCount - 1;
  };
  for (const { from, to } of pieces) {
    for (const end of [from, to]) {
      const point = numbers.get(end) ?? add(end, size(...end));
      numbers.set(end, point);
      mesh.sizes[point] = Math.min(mesh.sizes[point], 1.2 * distance(from, to));
    }
  }
  const chains = pieces.map(({ from, to }) => {
    const [first, last, length] = [
      numbers.get(from) as number,
      numbers.get(to) as number,
      distance(from, to),
    ];
    const pointAt = (d: number): Point => [
      from[0] + (to[0] - from[0]) * (d / length),
      from[1] + (to[1] - from[1]) * (d / length),
    ];
    const sizeAt = (d: number): number =>
      Math.min(
        size(...pointAt(d)),
        mesh.sizes[first] + GRADING * d,
        mesh.sizes[last] + GRADING * (length - d),
      );
    return [first, ...spaceEvenly(0, length, sizeAt).map((d) => add(pointAt(d), sizeAt(d))), last];
  });
  const edges = new Edges(mesh);
  for (const chain of chains) for (let i = 1; i < chain.length; i++) edges.recover(chain[i - 1], chain[i]);
  mesh.restoreDelaunay();
}

/** Walks from the newest cell towards a place; if a hole is in the way, tries every cell. */
function locate(mesh: DelaunayMesh, [x, y]: Point): number {
  const { points, corners } = mesh;
  const exitOf = (cell: number): number | undefined =>
    [0, 1, 2]
      .map((k) => 3 * cell + k)
      .find((side) => {
        const [a, b] = [2 * corners[side], 2 * corners[nextSide(side)]];
        return turn([points[a], points[a + 1]], [points[b], points[b + 1]], [x, y]) < 0;
      });
  for (let cell = mesh.cellCount - 1, steps = 0; steps < mesh.cellCount; steps++) {
    const exit = exitOf(cell);
    if (exit === undefined) return cell;
    if (mesh.twins[exit] < 0) break;
    cell = cellOf(mesh.twins[exit]);
  }
  for (let cell = 0; cell < mesh.cellCount; cell++) if (exitOf(cell) === undefined) return cell;
  return -1;
}

/** Finds edges by their points, and makes those that are missing. */
class Edges {
  private readonly mesh: DelaunayMesh;
  /** By point: a side that starts there. */
  private readonly starts: Int32Array;

  constructor(mesh: DelaunayMesh) {
    this.mesh = mesh;
    this.starts = new Int32Array(mesh.pointCount);
    for (let side = 0; side < 3 * mesh.cellCount; side++) this.starts[mesh.corners[side]] = side;
  }

  /** Flips away the edges that cross from a to b, each as soon as its two cells are convex together (Sloan 1993). */
  recover(a: number, b: number): void {
    const { mesh } = this;
    const { corners, twins } = mesh;
    const queue = this.edgesAcross(a, b);
    const patience = 10 * queue.length ** 2;
    for (const [turns, [from, to]] of queue.entries()) {
      const side = this.sidesFrom(from).find((each) => corners[nextSide(each)] === to) as number;
      const twin = twins[side];
      if (turns > patience) throw tooClose(this.placeOf(a));
      const apexes = [corners[previousSide(side)], corners[previousSide(twin)]];
      if (!this.cross(from, to, apexes[0], apexes[1])) {
        queue.push([from, to]);
        continue;
      }
      mesh.flip(side, twin);
      for (const each of [side, twin].flatMap((one) => [one, nextSide(one), previousSide(one)]))
        this.starts[corners[each]] = each;
      if (this.cross(a, b, apexes[0], apexes[1])) queue.push(apexes);
    }
    mesh.fix(a, b);
  }

  private edgesAcross(a: number, b: number): number[][] {
    const { corners, twins } = this.mesh;
    const isCrossed = (side: number): boolean => this.cross(a, b, corners[side], corners[nextSide(side)]);
    const edges: number[][] = [];
    for (
      let choices = this.sidesFrom(a).map(nextSide);
      !choices.some((side) => [side, nextSide(side)].some((end) => corners[end] === b));
    ) {
      const side = choices.find(isCrossed);
      if (side === undefined || this.mesh.isFixed(side)) throw tooClose(this.placeOf(a));
      edges.push([corners[side], corners[nextSide(side)]]);
      choices = [nextSide(twins[side]), previousSide(twins[side])];
    }
    return edges;
  }

  /** One for each cell round a point, anticlockwise. */
  private sidesFrom(point: number): number[] {
    const { boundarySides, twins } = this.mesh;
    const sides = [boundarySides[point] >= 0 ? boundarySides[point] : this.starts[point]];
    for (
      let side = twins[previousSide(sides[0])];
      side >= 0 && side !== sides[0];
      side = twins[previousSide(side)]
    )
      sides.push(side);
    return sides;
  }

  private cross(a: number, b: number, c: number, d: number): boolean {
    const [from, to, start, end] = [a, b, c, d].map((point) => this.placeOf(point));
    return crossing({ from, to }, { from: start, to: end }) !== undefined;
  }

  private placeOf(point: number): Point {
    return [this.mesh.points[2 * point], this.mesh.points[2 * point + 1]];
  }
}
