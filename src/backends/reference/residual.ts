// The right-hand side of (4) in Buffard and Clain (2010): reconstruct, then sum the fluxes.
import { type Ghost, valueCountOf } from '../../equations/equation.ts';
import { cellOf } from '../../mesh/sides.ts';
import { meetsHypothesis, referenceGeometry } from '../../schemes/geometry.ts';
import type { Around, Reconstruct } from '../../schemes/scheme.ts';
import type { Problem } from '../backend.ts';
import { drawOnCell, stepFactors } from '../step-factors.ts';
import { getRow, setRow, threeRows } from './rows.ts';
import { VertexRanges } from './vertex-ranges.ts';

export class Residual {
  /** By cell, as the state is laid out. */
  readonly values: Float64Array;
  /** By side. */
  readonly faces: Float64Array;
  /** By cell: the inverse of the longest step that it allows. */
  readonly rates: Float64Array;
  private readonly problem: Problem;
  private readonly width: number;
  private readonly ghosts: Ghost[];
  private readonly reconstruct: Reconstruct;
  private readonly firstOrder: Uint8Array;
  private readonly ranges?: VertexRanges;
  private readonly factors?: Float64Array;

  constructor(problem: Problem) {
    const { mesh, model, scheme, conditions, stepping } = problem;
    const geometry = referenceGeometry(mesh);
    this.problem = problem;
    this.width = valueCountOf(model);
    this.values = new Float64Array(mesh.cellCount * this.width);
    this.faces = new Float64Array(3 * this.values.length);
    this.rates = new Float64Array(mesh.cellCount);
    this.ghosts = Array.from(mesh.boundarySides, (_, edge) => model.physics.ghosts[conditions.at(edge).type]);
    this.reconstruct = scheme.reference(geometry, model.physics);
    this.firstOrder = new Uint8Array(mesh.cellCount);
    if (scheme.needsHypothesis)
      this.firstOrder = this.firstOrder.map((_, i) => +!meetsHypothesis(geometry, i));
    if (scheme.usesVertexRange) this.ranges = new VertexRanges(mesh, this.width);
    if (stepping.adaptive && stepping.usesStepFactor) {
      const factorOf = stepFactors(mesh, scheme);
      this.factors = this.rates.map((_, cell) => factorOf(cell));
    }
  }

  /** Fills `values` from a state. */
  convert(state: Float64Array): void {
    const { mesh, model } = this.problem;
    const conserved = new Float64Array(model.conserved.length);
    const values = new Float64Array(this.width);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      model.physics.toValues(cell, getRow(state, cell, conserved), values);
      setRow(this.values, cell, values);
    }
  }

  /** Fills `faces` from `values`. Returns the number of cells whose faces the equation altered. */
  reconstructFaces(t: number): number {
    const { values, faces, width, ranges } = this;
    const { mesh, model } = this.problem;
    const reconstructed = model.reconstructed ?? width;
    const centre = new Float64Array(width);
    const [neighbours, sides] = [threeRows(width), threeRows(width)];
    const around: Around = { jumps: new Float64Array(3), low: Number.NaN, high: Number.NaN };
    const { jumps } = around;
    const rises = new Float64Array(3);
    let adjustments = 0;
    ranges?.measure(values);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      getRow(values, cell, centre);
      for (let k = 0; k < 3; k++) {
        const twin = mesh.twins[3 * cell + k];
        if (twin >= 0) getRow(values, cellOf(twin), neighbours[k]);
        else this.ghosts[~twin](~twin, centre, neighbours[k], t);
      }
      for (let field = 0; field < width; field++) {
        const own = centre[field];
        if (field < reconstructed && !this.firstOrder[cell]) {
          for (let k = 0; k < 3; k++) jumps[k] = neighbours[k][field] - own;
          if (ranges) {
            // The jumps bring in the cell's own ghosts.
            around.low = Math.min(ranges.lowest(cell, field) - own, jumps[0], jumps[1], jumps[2]);
            around.high = Math.max(ranges.highest(cell, field) - own, jumps[0], jumps[1], jumps[2]);
          }
          this.reconstruct(cell, around, rises);
        } else {
          rises.fill(0);
        }
        for (let k = 0; k < 3; k++) sides[k][field] = own + rises[k];
      }
      if (model.physics.adjustFaces?.(cell, t, centre, neighbours, sides)) adjustments++;
      for (let k = 0; k < 3; k++) setRow(faces, 3 * cell + k, sides[k]);
    }
    return adjustments;
  }

  /** From `faces`: the rates of change of the state and of the ledger. Also fills `rates`. */
  sumFluxes(t: number, tendency: Float64Array, ledger: Float64Array): void {
    const { faces, width } = this;
    const { mesh, model, stepping } = this.problem;
    const { physics } = model;
    const count = model.conserved.length;
    const [centre, inner, outer] = threeRows(width);
    const [flux, gain, sum] = threeRows(count);
    const speeds = new Float64Array(3);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      getRow(this.values, cell, centre);
      for (let i = 0; i < count; i++) sum[i] = 0;
      for (let k = 0; k < 3; k++) {
        const side = 3 * cell + k;
        const twin = mesh.twins[side];
        getRow(faces, side, inner);
        if (twin >= 0) getRow(faces, twin, outer);
        else this.ghosts[~twin](~twin, inner, outer, t);
        speeds[k] = physics.edgeFlux(side, t, centre, inner, outer, flux);
        for (let i = 0; i < count; i++) sum[i] += flux[i];
        if (twin < 0) for (let i = 0; i < count; i++) ledger[~twin * count + i] = -flux[i];
      }
      const area = mesh.areas[cell];
      let rate = stepping.adaptive ? drawOnCell(speeds, this.factors?.[cell]) / area : 0;
      if (model.hasSource && physics.source) {
        rate += physics.source(cell, t, centre, gain);
        setRow(ledger, mesh.boundarySides.length + cell, gain);
      }
      for (let i = 0; i < count; i++) tendency[cell * count + i] = gain[i] - sum[i] / area;
      this.rates[cell] = rate;
    }
  }
}
