import type { Ghost } from '../../../equations/equation.ts';
import { cellOf } from '../../../mesh/sides.ts';
import type { Problem } from '../../backend.ts';
import { meetsHypothesis, referenceGeometry } from '../schemes/geometry.ts';
import type { Around, Reconstruct } from '../schemes/scheme.ts';
import { RestatedCells } from './restated-cells.ts';
import { getRow, newRows, setRow } from './rows.ts';
import { setRange, VertexRanges } from './vertex-ranges.ts';

/** From a state to the values on both sides of every edge. */
export class Reconstruction {
  /** A row for each cell, then one for the ghost cell beyond each boundary edge. */
  readonly values: Float64Array;
  /** A row for each side, then one for the far side of each boundary edge. */
  readonly faces: Float64Array;
  /** By side: the row across the edge, in `faces`. */
  readonly twins: Int32Array;
  /** By side: the row across the edge, in `values`. */
  private readonly neighbours: Int32Array;
  private readonly problem: Problem;
  private readonly width: number;
  private readonly ghosts: Ghost[];
  private readonly reconstruct: Reconstruct;
  /** The cells that stay first order. */
  private readonly fallbacks: number[] = [];
  private readonly ranges?: VertexRanges;
  private readonly restated?: RestatedCells;

  constructor(problem: Problem) {
    const { mesh, model, scheme, conditions } = problem;
    const { cellCount, boundarySides } = mesh;
    const geometry = referenceGeometry(mesh);
    this.problem = problem;
    this.width = model.valueCount;
    this.values = new Float64Array((cellCount + boundarySides.length) * this.width);
    this.faces = new Float64Array((mesh.twins.length + boundarySides.length) * this.width);
    this.neighbours = mesh.twins.map((twin) => (twin >= 0 ? cellOf(mesh, twin) : cellCount + ~twin));
    this.twins = mesh.twins.map((twin) => (twin >= 0 ? twin : mesh.twins.length + ~twin));
    this.ghosts = Array.from(boundarySides, (_, edge) => model.physics.ghosts[conditions.at(edge).type]);
    this.reconstruct = scheme.reference(geometry);
    for (let cell = 0; cell < cellCount && scheme.needsHypothesis; cell++) {
      if (!meetsHypothesis(geometry, cell)) this.fallbacks.push(cell);
    }
    if (scheme.usesVertexRange) this.ranges = new VertexRanges(mesh);
    if (model.physics.restateStencil)
      this.restated = new RestatedCells(problem, this.reconstruct, this.ghosts, this.fallbacks);
  }

  /** Fills `values` and `faces`. Returns the number of cells whose faces the equation altered. */
  compute(state: Float64Array, t: number): number {
    this.convert(state);
    const adjustments = this.restated?.reconstruct(this.values, this.faces, t) ?? this.reconstructFields(t);
    this.fillGhosts(this.faces, (side) => side, this.twins.length, t);
    return adjustments;
  }

  private reconstructFields(t: number): number {
    const { mesh, model } = this.problem;
    this.fillGhosts(this.values, (side) => cellOf(mesh, side), mesh.cellCount, t);
    for (let field = 0; field < this.width; field++) {
      if (field >= (model.reconstructed ?? this.width)) {
        for (let cell = 0; cell < mesh.cellCount; cell++) this.flatten(cell, field);
      } else {
        this.reconstructField(field);
        for (const cell of this.fallbacks) this.flatten(cell, field);
      }
    }
    return this.adjustFaces(t);
  }

  private convert(state: Float64Array): void {
    const { mesh, model } = this.problem;
    if (model.valuesAreState) {
      this.values.set(state);
      return;
    }
    const conserved = new Float64Array(model.conserved.length);
    const values = new Float64Array(this.width);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      model.physics.toValues(cell, getRow(state, cell, conserved), values);
      setRow(this.values, cell, values);
    }
  }

  /** Remark 2 of Buffard and Clain (2010): the boundary condition gives the row beyond each boundary edge from the one inside it. */
  private fillGhosts(
    rows: Float64Array,
    rowOf: (side: number) => number,
    firstGhost: number,
    t: number,
  ): void {
    const [inner, outer] = newRows(2, this.width);
    this.problem.mesh.boundarySides.forEach((side, edge) => {
      this.ghosts[edge](edge, getRow(rows, rowOf(side), inner), outer, t);
      setRow(rows, firstGhost + edge, outer);
    });
  }

  private reconstructField(field: number): void {
    const { values, faces, neighbours, width, ranges, reconstruct } = this;
    const { cellCount, sidesPerCell } = this.problem.mesh;
    const [jumps, rises] = newRows(2, sidesPerCell);
    const around: Around = { jumps, low: Number.NaN, high: Number.NaN };
    ranges?.measure(values, width, field);
    for (let cell = 0; cell < cellCount; cell++) {
      const own = values[cell * width + field];
      const first = sidesPerCell * cell;
      for (let k = 0; k < sidesPerCell; k++) jumps[k] = values[neighbours[first + k] * width + field] - own;
      if (ranges) setRange(around, ranges.lowest(cell) - own, ranges.highest(cell) - own);
      reconstruct(cell, around, rises);
      for (let k = 0; k < sidesPerCell; k++) faces[(first + k) * width + field] = own + rises[k];
    }
  }

  private flatten(cell: number, field: number): void {
    const { values, faces, width } = this;
    const { sidesPerCell } = this.problem.mesh;
    for (let k = 0; k < sidesPerCell; k++)
      faces[(sidesPerCell * cell + k) * width + field] = values[cell * width + field];
  }

  private adjustFaces(t: number): number {
    const { mesh, model } = this.problem;
    if (!model.physics.adjustFaces) return 0;
    const { sidesPerCell } = mesh;
    const centre = new Float64Array(this.width);
    const [neighbours, sides] = [0, 1].map(() => newRows(sidesPerCell, this.width));
    let adjustments = 0;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let k = 0; k < sidesPerCell; k++) {
        getRow(this.values, this.neighbours[sidesPerCell * cell + k], neighbours[k]);
        getRow(this.faces, sidesPerCell * cell + k, sides[k]);
      }
      if (model.physics.adjustFaces(cell, t, getRow(this.values, cell, centre), neighbours, sides))
        adjustments++;
      for (let k = 0; k < sidesPerCell; k++) setRow(this.faces, sidesPerCell * cell + k, sides[k]);
    }
    return adjustments;
  }
}
