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
    const { cells, isUsed } = this;
    this.centre = cell;
    for (let place = 0; place < STENCIL; place++) {
      cells[place] = cell;
      isUsed[place] = 0;
    }
    for (let k = 0; k < 3; k++) this.cross(3 * cell + k, -1, k);
    for (let ring = 1; ring < 3; ring++) {
      const end = RINGS[ring + 1];
      let place = RINGS[ring];
      for (let from = RINGS[ring - 1]; from < RINGS[ring]; from++) {
        for (let k = 0; k < 3 && isUsed[from] && place < end; k++)
          if (this.cross(3 * cells[from] + k, from, place)) place++;
      }
      for (; place > RINGS[ring] && place < end; place++) cells[place] = cells[place - 1];
    }
    return this.further;
  }

  /** Puts the cell beyond a side in a place, unless there is none or it has one already. The side is one of the cell at `from`, or -1 for the centre. */
  private cross(side: number, from: number, place: number): boolean {
    const { mesh, cells, isUsed } = this;
    if (mesh.twins[side] < 0) return false;
    const cell = cellOf(mesh, mesh.twins[side]);
    if (mesh.periodicImages) {
      if (!this.isNewImage(side, cell, from, place)) return false;
    } else {
      if (cell === this.centre) return false;
      for (let other = place - 1; other >= 0; other--) if (cells[other] === cell) return false;
    }
    cells[place] = cell;
    isUsed[place] = 1;
    return true;
  }

  /** Finds where the cell beyond a side lies, and whether it is the first to lie there. */
  private isNewImage(side: number, cell: number, from: number, place: number): boolean {
    const { mesh, cells, isUsed, shiftX, shiftY } = this;
    const { points, corners, twins } = mesh;
    const here = 2 * corners[side];
    const there = 2 * corners[nextSide(mesh, twins[side])];
    const x = (from < 0 ? 0 : shiftX[from]) + (points[here] - points[there]);
    const y = (from < 0 ? 0 : shiftY[from]) + (points[here + 1] - points[there + 1]);
    const near = 1e-6 * mesh.areas[cell];
    shiftX[place] = x;
    shiftY[place] = y;
    if (cell === this.centre && x * x + y * y < near) return false;
    for (let other = 0; other < place; other++) {
      if (
        cells[other] === cell &&
        isUsed[other] &&
        (shiftX[other] - x) ** 2 + (shiftY[other] - y) ** 2 < near
      )
        return false;
    }
    return true;
  }
}
