// Cuts each pass into tiles, and finds which tiles of the pass before it each must wait for.

import { cellOf } from '../../mesh/sides.ts';
import { ALIGNMENT } from '../../methods/muscl/layout.ts';
import type { Program } from '../../methods/muscl/program.ts';

const CELL_TILE = ALIGNMENT;
/** Vertices of a rare valence lie far apart, so their tiles are short. */
const VERTEX_TILE = 8;

export interface Tiling {
  /** Invocations to a tile. */
  size: number;
  count: number;
  /** By tile: whether it is sure to have no boundary edge. */
  interior?: Uint8Array;
  /** Pairs of a tile and a tile of the previous pass that it reads from, or whose input it overwrites. */
  needs: { own: number[]; previous: number[] }[];
}

/** The pairs of a tile of cells and a tile of what three planes of `links`, from `plane`, point to. */
function linkedTiles(
  { layout }: Program,
  links: Uint32Array,
  plane: number,
  size: number,
): [number[], number[]] {
  const [tiles, linked]: number[][] = [[], []];
  const lastSeenFrom = new Int32Array(Math.ceil((3 * layout.stride) / size)).fill(-1);
  for (let cell = 0; cell < layout.cells; cell++) {
    const tile = (cell / CELL_TILE) | 0;
    for (let k = plane; k < plane + 3; k++) {
      const link = links[k * layout.stride + cell];
      const other = plane === 0 && link >= layout.stride ? tile : (link / size) | 0;
      if (lastSeenFrom[other] === tile) continue;
      lastSeenFrom[other] = tile;
      tiles.push(tile);
      linked.push(other);
    }
  }
  return [tiles, linked];
}

/** One for each of the program's passes. */
export function tilePasses(program: Program, links: Uint32Array): Tiling[] {
  const { passes, problem, layout } = program;
  const count = Math.ceil(layout.cells / CELL_TILE);
  const interior = new Uint8Array(count).fill(1, 0, Math.floor(layout.cells / CELL_TILE));
  for (const side of problem.mesh.boundarySides) interior[Math.floor(cellOf(side) / CELL_TILE)] = 0;
  const all = Array.from(interior.keys());
  const [cells, neighbours] = linkedTiles(program, links, 0, CELL_TILE);
  const onCells = { size: CELL_TILE, count, interior };
  const onNeighbours = [
    { own: all, previous: all },
    { own: cells, previous: neighbours },
  ];
  const [corners, vertices] = problem.scheme.usesVertexRange
    ? linkedTiles(program, links, 3, VERTEX_TILE)
    : [[], []];

  return passes.map(({ kernel, count: invocations }): Tiling => {
    if (kernel === 'findRange') {
      return {
        size: VERTEX_TILE,
        count: Math.ceil(invocations / VERTEX_TILE),
        needs: [{ own: vertices, previous: corners }],
      };
    }
    // A cell's vertices have already waited for its neighbours.
    if (kernel === 'reconstructCell')
      return {
        ...onCells,
        needs: corners.length > 0 ? [{ own: corners, previous: vertices }] : onNeighbours,
      };
    if (kernel === 'updateCell') return { ...onCells, needs: onNeighbours };
    throw new Error(`The simd back end does not know what the pass ${kernel} reads.`);
  });
}
