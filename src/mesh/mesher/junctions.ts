// Cuts breaklines where they meet each other or the boundary, and snaps together what all but meets.
import { crossing, distance, encloses, linkRings, nearestOn, type Point, type Segment } from './outline.ts';
import type { SizeField } from './sizing.ts';

/** In sizes. A breakline moves by up to this much rather than leave a smaller gap or edge. */
const SNAP = 0.2;
/** A piece that has been bent this often lies in a knot of others, and is left out. */
const MOST_BENDS = 60;

/** A straight piece of a breakline or, with `side`, of the boundary. Pieces that meet share the very same point. */
export interface Piece {
  from: Point;
  to: Point;
  side?: Segment;
}

/** The boundary, with a corner wherever a breakline ends on it, and the breaklines' pieces inside it. */
export function joinBreaklines(
  sides: Segment[],
  lines: readonly (readonly Point[])[],
  size: SizeField,
): { segments: Segment[]; pieces: Piece[] } {
  if (lines.length === 0) return { segments: sides, pieces: [] };
  const rings: Point[][] = [];
  for (const { ring, from } of sides) {
    rings[ring] ??= [];
    rings[ring].push(from);
  }
  const isInside = (point: Point): boolean =>
    rings.every((ring, index) => encloses(ring, point) === (index === 0));
  // The size need not be known beyond the boundary.
  const reachAt = (point: Point): number => {
    if (isInside(point)) return SNAP * size(...point);
    const places = sides.map(({ from, to }) => nearestOn(from, to, point));
    return (
      SNAP *
      size(...places.reduce((best, place) => (distance(place, point) < distance(best, point) ? place : best)))
    );
  };
  const reaches = new Map<Point, number>();
  const network = new Network(
    sides,
    (point) => reaches.get(point) ?? (reaches.set(point, reachAt(point)).get(point) as number),
  );
  for (const line of lines) {
    let previous: Point | undefined;
    for (const point of line) {
      const node = network.nodeAt(point);
      if (previous) network.connect(previous, node);
      previous = node;
    }
  }
  const boundary = rings.map((): (Piece & { name: string })[] => []);
  for (const { from, to, side } of network.pieces)
    if (side) boundary[side.ring].push({ from, to, name: side.name });
  const pieces = network.pieces.filter(
    ({ from, to, side }) => !side && isInside([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]),
  );
  return { segments: linkRings(boundary), pieces };
}

/** Pieces that meet only at their ends. Those of the boundary keep their order. */
class Network {
  readonly pieces: Piece[];
  private readonly nodes: Point[];
  private readonly reachAt: (point: Point) => number;

  constructor(sides: Segment[], reachAt: (point: Point) => number) {
    this.pieces = sides.map((side) => ({ from: side.from, to: side.to, side }));
    this.nodes = sides.map(({ from }) => from);
    this.reachAt = reachAt;
  }

  /** The node that stands for a point: one that is near, or a new one on a piece that is near, or else a new one there. */
  nodeAt(point: Point): Point {
    const reach = this.reachAt(point);
    const node = nearestOf(this.nodes, (each) => distance(each, point), reach);
    if (node) return node;
    const piece = nearestOf(
      this.pieces,
      ({ from, to }) => distance(nearestOn(from, to, point), point),
      reach,
    );
    if (piece) return this.cut(piece, nearestOn(piece.from, piece.to, point), reach);
    this.nodes.push(point);
    return point;
  }

  /** Joins two nodes, by way of the nodes that lie close to the way and of the pieces that cross it. */
  connect(from: Point, to: Point, bends = 0): void {
    const joins = (piece: Piece): boolean =>
      (piece.from === from && piece.to === to) || (piece.from === to && piece.to === from);
    if (from === to || bends > MOST_BENDS || this.pieces.some(joins)) return;
    const [reach, length] = [Math.min(this.reachAt(from), this.reachAt(to)), distance(from, to)];
    const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const stops = this.nodes.filter(
      (node) =>
        Math.max(distance(node, from), distance(node, to)) < length &&
        distance(nearestOn(from, to, node), node) < reach,
    );
    // Starting near the middle keeps the bends few on a line that meets many others.
    const crossed = nearestOf(this.pieces, (piece) =>
      distance(crossing(piece, { from, to }) ?? [Infinity, 0], middle),
    );
    const via =
      nearestOf(stops, (node) => distance(node, middle)) ??
      (crossed && this.cut(crossed, crossing(crossed, { from, to }) as Point, reach));
    if (!via) return void this.pieces.push({ from, to });
    this.connect(from, via, bends + 1);
    this.connect(via, to, bends + 1);
  }

  /** Returns the node at a point of a piece, which is one of its ends if that is within reach. */
  private cut(piece: Piece, point: Point, reach: number): Point {
    const end = nearestOf([piece.from, piece.to], (node) => distance(node, point), reach);
    if (end) return end;
    this.pieces.splice(this.pieces.indexOf(piece), 1, { ...piece, to: point }, { ...piece, from: point });
    this.nodes.push(point);
    return point;
  }
}

function nearestOf<Item>(
  items: Item[],
  distanceTo: (item: Item) => number,
  limit = Infinity,
): Item | undefined {
  let [best, least]: [Item | undefined, number] = [undefined, limit];
  for (const item of items) {
    const found = distanceTo(item);
    if (found < least) [best, least] = [item, found];
  }
  return best;
}
