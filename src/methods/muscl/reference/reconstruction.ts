import { type Ghost, valueCountOf } from '../../../equations/equation.ts';
import { cellOf } from '../../../mesh/sides.ts';
import type { Problem } from '../../backend.ts';
import { meetsHypothesis, referenceGeometry } from '../schemes/geometry.ts';
import type { Around, Reconstruct } from '../schemes/scheme.ts';
import { RestatedCells } from './restated-cells.ts';
import { getRow, setRow, threeRows } from './rows.ts';
import { VertexRanges } from './vertex-ranges.ts';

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
    this.width = valueCountOf(model);
    this.values = new Float64Array((cellCount + boundarySides.length) * this.width);
    this.faces = new Float64Array((3 * cellCount + boundarySides.length) * this.width);
    this.neighbours = mesh.twins.map((twin) => (twin >= 0 ? cellOf(twin) : cellCount + ~twin));
    this.twins = mesh.twins.map((twin) => (twin >= 0 ? twin : 3 * cellCount + ~twin));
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
    this.fillGhosts(this.faces, (side) => side, 3 * this.problem.mesh.cellCount, t);
    return adjustments;
  }

  private reconstructFields(t: number): number {
    const { mesh, model } = this.problem;
    this.fillGhosts(this.values, cellOf, mesh.cellCount, t);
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
    if (model.valueCount === undefined) {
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

  /** Remark 2: the boundary condition gives the row beyond each boundary edge from the one inside it. */
  private fillGhosts(
    rows: Float64Array,
    rowOf: (side: number) => number,
    firstGhost: number,
    t: number,
  ): void {
    const [inner, outer] = threeRows(this.width);
    this.problem.mesh.boundarySides.forEach((side, edge) => {
      this.ghosts[edge](edge, getRow(rows, rowOf(side), inner), outer, t);
      setRow(rows, firstGhost + edge, outer);
    });
  }

  private reconstructField(field: number): void {
    const { values, faces, neighbours, width, ranges, reconstruct } = this;
    const { cellCount } = this.problem.mesh;
    const [jumps, rises] = threeRows(3);
    const around: Around = { jumps, low: Number.NaN, high: Number.NaN };
    ranges?.measure(values, width, field);
    for (let cell = 0; cell < cellCount; cell++) {
      const own = values[cell * width + field];
      jumps[0] = values[neighbours[3 * cell] * width + field] - own;
      jumps[1] = values[neighbours[3 * cell + 1] * width + field] - own;
      jumps[2] = values[neighbours[3 * cell + 2] * width + field] - own;
      if (ranges) {
        // The jumps bring in the cell's own ghosts.
        around.low = Math.min(ranges.lowest(cell) - own, jumps[0], jumps[1], jumps[2]);
        around.high = Math.max(ranges.highest(cell) - own, jumps[0], jumps[1], jumps[2]);
      }
      reconstruct(cell, around, rises);
      faces[3 * cell * width + field] = own + rises[0];
      faces[(3 * cell + 1) * width + field] = own + rises[1];
      faces[(3 * cell + 2) * width + field] = own + rises[2];
    }
  }

  private flatten(cell: number, field: number): void {
    const { values, faces, width } = this;
    for (let k = 0; k < 3; k++) faces[(3 * cell + k) * width + field] = values[cell * width + field];
  }

  private adjustFaces(t: number): number {
    const { mesh, model } = this.problem;
    if (!model.physics.adjustFaces) return 0;
    const centre = new Float64Array(this.width);
    const [neighbours, sides] = [threeRows(this.width), threeRows(this.width)];
    let adjustments = 0;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let k = 0; k < 3; k++) {
        getRow(this.values, this.neighbours[3 * cell + k], neighbours[k]);
        getRow(this.faces, 3 * cell + k, sides[k]);
      }
      if (model.physics.adjustFaces(cell, t, getRow(this.values, cell, centre), neighbours, sides))
        adjustments++;
      for (let k = 0; k < 3; k++) setRow(this.faces, 3 * cell + k, sides[k]);
    }
    return adjustments;
  }
}
