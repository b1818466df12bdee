import { type Boundary, type Mesh, type Triangulation, UNNAMED } from '../mesh.ts';
import { elementLabel, meshError, nodeLabel } from '../messages.ts';
import { cellOf, nextSide } from '../sides.ts';

type Cells = Pick<Mesh, 'sidesPerCell' | 'corners' | 'sourceCells' | 'source'>;
type Topology = Pick<Mesh, 'twins' | 'boundarySides' | 'boundaries'>;

const NONE = -1;

/** Finds each side's twin and names the boundary edges. `twins` is overwritten and becomes part of the result. */
export function connectCells(cells: Cells, twins: Int32Array): Topology {
  const names = [...new Set([...(cells.source.boundaries?.keys() ?? []), UNNAMED])];
  matchSides(cells, twins, names.length);
  return numberBoundaryEdges(twins, names);
}

/**
 * Sets twins[side] to its twin, or to ~b on the boundary: b is the index of its name, `nameless` if it has none.
 * Edges are chained by their lower point and then told apart by their upper one, in linear time at any valence.
 */
function matchSides(cells: Cells, twins: Int32Array, nameless: number): void {
  const { corners, source } = cells;
  const pointCount = source.points.length / 2;
  const firstSide = chainSides(cells, pointCount, twins);
  const named = chainNamedEdges(source);
  // By upper point: the lower point from which it was last reached, and along which side.
  const reached = new Int32Array(2 * pointCount).fill(NONE);

  for (let lower = 0; lower < pointCount; lower++) {
    let folded = NONE;
    for (let side = firstSide[lower], following = NONE; side !== NONE; side = following) {
      following = twins[side];
      const upper = corners[side] === lower ? corners[nextSide(cells, side)] : corners[side];
      if (reached[2 * upper] !== lower) {
        reached[2 * upper] = lower;
        reached[2 * upper + 1] = side;
        twins[side] = ~nameless;
        continue;
      }
      const twin = reached[2 * upper + 1];
      if (twins[twin] >= 0) throw sharedEdgeError(cells, [side, twins[twin], twin]);
      if (corners[twin] === corners[side]) folded = side;
      twins[twin] = side;
      twins[side] = twin;
    }
    // Reported late, because two of three cells on one edge always overlap as well.
    if (folded !== NONE) throw overlapError(cells, [folded, twins[folded]]);

    for (let edge = named.first[lower]; edge !== NONE; edge = named.next[edge]) {
      if (reached[2 * named.upper[edge]] !== lower) continue;
      const side = reached[2 * named.upper[edge] + 1];
      if (twins[side] < 0) twins[side] = ~Math.min(~twins[side], named.name[edge]);
    }
  }
}

/** Returns, by point, the first side of which it is the lower end; `next` gets the rest of each chain. */
function chainSides(cells: Cells, pointCount: number, next: Int32Array): Int32Array {
  const { corners } = cells;
  const first = new Int32Array(pointCount).fill(NONE);
  for (let side = 0; side < corners.length; side++) {
    const end = corners[nextSide(cells, side)];
    const lower = Math.min(corners[side], end);
    // Padding stays out of the chains, as its own twin.
    next[side] = corners[side] === end ? side : first[lower];
    if (corners[side] !== end) first[lower] = side;
  }
  return first;
}

function chainNamedEdges(source: Triangulation): Record<'first' | 'next' | 'upper' | 'name', Int32Array> {
  const lists = [...(source.boundaries ?? [])];
  const count = lists.reduce((sum, [, pairs]) => sum + (pairs.length >> 1), 0);
  const first = new Int32Array(source.points.length / 2).fill(NONE);
  const [next, upper, name] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  let edge = 0;
  lists.forEach(([label, pairs], index) => {
    if (pairs.length % 2 !== 0 || pairs.some((point) => point >= first.length)) {
      throw meshError(source, `boundary "${label}" must list pairs of points from 0 to ${first.length - 1}.`);
    }
    for (let i = 0; i < pairs.length; i += 2, edge++) {
      const lower = Math.min(pairs[i], pairs[i + 1]);
      upper[edge] = Math.max(pairs[i], pairs[i + 1]);
      name[edge] = index;
      next[edge] = first[lower];
      first[lower] = edge;
    }
  });
  return { first, next, upper, name };
}

/** Replaces the name index of each boundary side by an edge number, so that each name is one run. */
function numberBoundaryEdges(twins: Int32Array, names: string[]): Topology {
  const unnamed = names.indexOf(UNNAMED);
  const nameOf = (side: number) => (~twins[side] === names.length ? unnamed : ~twins[side]);
  const sides: number[] = [];
  for (let side = 0; side < twins.length; side++) if (twins[side] < 0) sides.push(side);

  const runs: Boundary[] = names.map((name) => ({ name, first: 0, count: 0 }));
  for (const side of sides) runs[nameOf(side)].count++;
  for (let b = 1; b < runs.length; b++) runs[b].first = runs[b - 1].first + runs[b - 1].count;

  const nextEdge = runs.map((run) => run.first);
  const boundarySides = new Uint32Array(sides.length);
  for (const side of sides) {
    const edge = nextEdge[nameOf(side)]++;
    boundarySides[edge] = side;
    twins[side] = ~edge;
  }
  return { twins, boundarySides, boundaries: runs.filter((run) => run.count > 0) };
}

function describeEdge(cells: Cells, sides: number[]): [string, string[]] {
  const { corners, sourceCells, source } = cells;
  const [from, to] = [corners[sides[0]], corners[nextSide(cells, sides[0])]].sort((a, b) => a - b);
  const triangles = sides.map((side) => sourceCells[cellOf(cells, side)]).sort((a, b) => a - b);
  return [
    `the edge from ${nodeLabel(source, from)} to ${nodeLabel(source, to)}`,
    triangles.map((triangle) => elementLabel(source, triangle)),
  ];
}

function sharedEdgeError(cells: Cells, sides: number[]): Error {
  const [edge, [a, b, c]] = describeEdge(cells, sides);
  return meshError(
    cells.source,
    `${edge} is shared by three cells: ${a}, ${b} and ${c}. An edge has at most two; remove the extra cell.`,
  );
}

function overlapError(cells: Cells, sides: number[]): Error {
  const [edge, [a, b]] = describeEdge(cells, sides);
  return meshError(
    cells.source,
    `${a} and ${b} overlap: both lie on the same side of ${edge}. ` +
      'The mesh is folded there, or a cell is listed twice; mesh that part again.',
  );
}
