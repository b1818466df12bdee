// Which cells a swept scheme looks at, besides a cell's neighbours.
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, isPadding, nextSide } from '../../mesh/sides.ts';

/** A list of cells for each cell, all of one length. Lists are filled up with cells that change no range. */
export interface Nearby {
  count: number;
  /** The result is overwritten by the next call. */
  of(cell: number): Int32Array;
}

/** For each neighbour, the two cells that adjoin it at the ends of the common edge. They share a vertex with the cell. */
export function secondRing(mesh: Mesh): Nearby {
  const { twins, sidesPerCell } = mesh;
  const cells = new Int32Array(2 * sidesPerCell);
  return {
    count: cells.length,
    of(cell) {
      cells.fill(cell);
      for (let k = 0, side = sidesPerCell * cell; k < sidesPerCell; k++, side++) {
        const twin = twins[side];
        if (twin < 0 || twin === side) continue;
        let after = nextSide(mesh, twin);
        while (isPadding(mesh, after)) after = nextSide(mesh, after);
        let before = after;
        for (let other = after; other !== twin; other = nextSide(mesh, other))
          if (!isPadding(mesh, other)) before = other;
        if (twins[after] >= 0) cells[2 * k] = cellOf(mesh, twins[after]);
        if (twins[before] >= 0) cells[2 * k + 1] = cellOf(mesh, twins[before]);
      }
      return cells;
    },
  };
}

/** Where each ring of the cubic's stencil starts, and where the last ends. A regular mesh fills them all. */
export const RINGS = [0, 3, 9, 18];
export const STENCIL = RINGS[3];

/** The triangles within three edges of one. Across a periodic boundary a cell may come twice, at different places. */
export class CubicStencil implements Nearby {
  readonly count = STENCIL - RINGS[1];
  /** The first three are the neighbours, by side. */
  readonly cells = new Int32Array(STENCIL);
  /** By place: 1 if the cell there counts in the fit, and 0 if it only fills the ring. */
  readonly isUsed = new Uint8Array(STENCIL);
  /** By place: what to add to the cell's coordinates to bring it beside the centre. */
  readonly shiftX = new Float64Array(STENCIL);
  readonly shiftY = new Float64Array(STENCIL);
  private readonly further = this.cells.subarray(RINGS[1]);
  private readonly mesh: Mesh;
  private centre = 0;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  of(cell: number): Int32Array {
    const { cells, isUsed, shiftX, shiftY } = this;
    this.centre = cell;
    cells.fill(cell);
    isUsed.fill(0);
    for (let k = 0; k < 3; k++) this.cross(3 * cell + k, 0, 0, k);
    for (let ring = 1; ring < 3; ring++) {
      const end = RINGS[ring + 1];
      let place = RINGS[ring];
      for (let from = RINGS[ring - 1]; from < RINGS[ring]; from++) {
        for (let k = 0; k < 3 && isUsed[from] && place < end; k++)
          if (this.cross(3 * cells[from] + k, shiftX[from], shiftY[from], place)) place++;
      }
      if (place > RINGS[ring]) cells.fill(cells[place - 1], place, end);
    }
    return this.further;
  }

  /** Puts the cell beyond a side in a place, unless there is none or it has one already. */
  private cross(side: number, fromX: number, fromY: number, place: number): boolean {
    const { mesh, cells, isUsed, shiftX, shiftY } = this;
    const { points, corners, twins } = mesh;
    if (twins[side] < 0) return false;
    const cell = cellOf(mesh, twins[side]);
    const here = 2 * corners[side];
    const there = 2 * corners[nextSide(mesh, twins[side])];
    const x = here === there ? fromX : fromX + (points[here] - points[there]);
    const y = here === there ? fromY : fromY + (points[here + 1] - points[there + 1]);
    const near = 1e-6 * mesh.areas[cell];
    if (cell === this.centre && x * x + y * y < near) return false;
    for (let other = 0; other < place; other++) {
      if (
        cells[other] === cell &&
        isUsed[other] &&
        (shiftX[other] - x) ** 2 + (shiftY[other] - y) ** 2 < near
      )
        return false;
    }
    cells[place] = cell;
    isUsed[place] = 1;
    shiftX[place] = x;
    shiftY[place] = y;
    return true;
  }
}
