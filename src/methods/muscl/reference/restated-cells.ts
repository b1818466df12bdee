import type { Ghost, Neighbourhood } from '../../../equations/equation.ts';
import { cellOf } from '../../../mesh/sides.ts';
import type { Problem } from '../../backend.ts';
import type { Around, Reconstruct } from '../schemes/scheme.ts';
import { getRow, newRows, setRow } from './rows.ts';
import { setRange, VertexRanges } from './vertex-ranges.ts';

/** Reconstruction for an equation with `restateStencil`: each cell has its own view, so this goes cell by cell. */
export class RestatedCells {
  private readonly problem: Problem;
  private readonly scheme: Reconstruct;
  private readonly ghosts: Ghost[];
  private readonly firstOrder: Uint8Array;
  /** By field. */
  private readonly ranges: VertexRanges[];
  private readonly seen: Neighbourhood;

  constructor(problem: Problem, scheme: Reconstruct, ghosts: Ghost[], fallbacks: number[]) {
    const { mesh, model } = problem;
    const width = model.valueCount;
    const [centre, low, high] = newRows(3, width);
    const ranged = problem.scheme.usesVertexRange ? (model.reconstructed ?? width) : 0;
    this.problem = problem;
    this.scheme = scheme;
    this.ghosts = ghosts;
    this.firstOrder = new Uint8Array(mesh.cellCount);
    for (const cell of fallbacks) this.firstOrder[cell] = 1;
    this.ranges = Array.from({ length: ranged }, () => new VertexRanges(mesh));
    this.seen = { centre, neighbours: newRows(mesh.sidesPerCell, width), low, high };
  }

  /** Fills the cells' rows of `faces`. Returns the number of cells whose faces the equation altered. */
  reconstruct(values: Float64Array, faces: Float64Array, t: number): number {
    const { mesh, model } = this.problem;
    const { centre, neighbours, low, high } = this.seen;
    const width = centre.length;
    const sides = newRows(mesh.sidesPerCell, width);
    const [jumps, rises] = newRows(2, mesh.sidesPerCell);
    const around: Around = { jumps, low: Number.NaN, high: Number.NaN };
    let adjustments = 0;
    for (const [field, ranges] of this.ranges.entries()) ranges.measure(values, width, field);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      this.gather(values, cell, t);
      const reconstructed = this.firstOrder[cell] ? 0 : (model.reconstructed ?? width);
      for (let field = 0; field < width; field++) {
        const own = centre[field];
        for (let k = 0; k < mesh.sidesPerCell; k++) jumps[k] = neighbours[k][field] - own;
        setRange(around, low[field] - own, high[field] - own);
        if (field < reconstructed) this.scheme(cell, around, rises);
        for (let k = 0; k < mesh.sidesPerCell; k++)
          sides[k][field] = field < reconstructed ? own + rises[k] : own;
      }
      if (model.physics.adjustFaces?.(cell, t, centre, neighbours, sides)) adjustments++;
      for (let k = 0; k < mesh.sidesPerCell; k++) setRow(faces, mesh.sidesPerCell * cell + k, sides[k]);
    }
    return adjustments;
  }

  private gather(values: Float64Array, cell: number, t: number): void {
    const { mesh, model } = this.problem;
    const { centre, neighbours, low, high } = this.seen;
    getRow(values, cell, centre);
    for (let field = 0; field < centre.length; field++) {
      const ranged = field < this.ranges.length;
      low[field] = ranged ? this.ranges[field].lowest(cell) : centre[field];
      high[field] = ranged ? this.ranges[field].highest(cell) : centre[field];
    }
    for (let k = 0; k < mesh.sidesPerCell; k++) {
      const twin = mesh.twins[mesh.sidesPerCell * cell + k];
      if (twin >= 0) getRow(values, cellOf(mesh, twin), neighbours[k]);
      else neighbours[k].fill(0);
    }
    model.physics.restateStencil?.(cell, this.seen);
    for (let k = 0; k < mesh.sidesPerCell; k++) {
      const twin = mesh.twins[mesh.sidesPerCell * cell + k];
      if (twin < 0) this.ghosts[~twin](~twin, centre, neighbours[k], t);
    }
  }
}
