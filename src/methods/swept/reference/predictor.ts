import type { Substep } from '../../../engine/stepping.ts';
import type { Ghost, HalfStep, Neighbourhood } from '../../../equations/equation.ts';
import { cellOf, isPadding } from '../../../mesh/sides.ts';
import type { Problem } from '../../backend.ts';
import { addToRow, getRow, newRows, setRow } from '../../muscl/reference/rows.ts';
import { referenceGeometry } from '../../muscl/schemes/geometry.ts';
import type { Around, Reconstruct } from '../../muscl/schemes/scheme.ts';
import { CubicStencil, type Nearby, secondRing } from '../stencils.ts';
import { cubicSweep } from './cubic.ts';
import { ASLEEP, type Levels } from './levels.ts';
import { linearSweep, type Surroundings, SweptTransport } from './transport.ts';

/** A substep, with its length and the time of its middle. */
export interface Moment extends Substep {
  t: number;
  dt: number;
}

/** From the cells' values at the start of a substep to those on their sides at its middle. */
export class Predictor {
  /** A row for each side, then one for the far side of each boundary edge. */
  readonly faces: Float64Array;
  /** A row for each cell: how its values change in half its substep. */
  readonly changes: Float64Array;
  private readonly values: Float64Array;
  private readonly problem: Problem;
  private readonly levels: Levels;
  private readonly ghosts: Ghost[];
  private readonly reconstruct: Reconstruct;
  private readonly transport?: SweptTransport;
  /** The further cells of each cell in turn. */
  private readonly nearbyCells: Int32Array;
  private readonly seen: Surroundings;
  private readonly half: HalfStep;
  private readonly around: Around;
  private readonly rises: Float64Array;
  private readonly spare: Float64Array;
  private readonly flux: Float64Array;

  constructor(problem: Problem, levels: Levels) {
    const { mesh, model, scheme, conditions } = problem;
    const width = model.valueCount;
    const isCubic = scheme.sweptDegree === 3;
    const nearby: Nearby = isCubic ? new CubicStencil(mesh) : secondRing(mesh);
    const [centre, low, high, change, spare] = newRows(5, width);
    const [neighbours, sides] = [0, 1].map(() => newRows(mesh.sidesPerCell, width));
    this.problem = problem;
    this.levels = levels;
    this.values = new Float64Array(mesh.cellCount * width);
    this.changes = new Float64Array(mesh.cellCount * width);
    this.faces = new Float64Array((mesh.twins.length + mesh.boundarySides.length) * width);
    this.ghosts = Array.from(mesh.boundarySides, (_, edge) => model.physics.ghosts[conditions.at(edge).type]);
    this.reconstruct = scheme.reference(referenceGeometry(mesh));
    if (model.physics.transportOf)
      this.transport = new SweptTransport(
        problem,
        isCubic ? cubicSweep(problem) : linearSweep(mesh, this.reconstruct),
      );
    this.nearbyCells = new Int32Array(mesh.cellCount * nearby.count);
    for (let cell = 0; cell < mesh.cellCount; cell++)
      this.nearbyCells.set(nearby.of(cell), cell * nearby.count);
    const [further, furtherHeld] = [0, 1].map(() => newRows(nearby.count, width));
    this.seen = { centre, neighbours, low, high, further, furtherHeld, finer: 0 };
    this.half = { t: 0, dt: 0, sides, change };
    this.around = { jumps: new Float64Array(mesh.sidesPerCell), low: 0, high: 0 };
    this.rises = new Float64Array(mesh.sidesPerCell);
    this.spare = spare;
    this.flux = new Float64Array(model.conserved.length);
  }

  /** Takes note of a cell's new state. */
  hold(cell: number, state: Float64Array): void {
    this.problem.model.physics.toValues(cell, state, this.spare);
    setRow(this.values, cell, this.spare);
  }

  /** A cell's values when the share `gone` of its substep has gone by. */
  valuesAt(cell: number, gone: number, row: Float64Array): Float64Array {
    getRow(this.values, cell, row);
    for (let i = 0; gone > 0 && i < row.length; i++) row[i] += 2 * gone * this.changes[cell * row.length + i];
    return row;
  }

  /** Fills the cell's rows of `faces` and `changes`. Returns the number of times that the equation had to step in. */
  predict(cell: number, moment: Moment): number {
    const { mesh } = this.problem;
    const { seen, half, faces, spare } = this;
    const { t, dt } = moment;
    [half.t, half.dt] = [t, dt];
    this.gather(cell, moment);
    for (let i = 0; i < spare.length; i++) half.change[i] = 0;
    for (const side of half.sides) setRow(side, 0, seen.centre);
    const adjustments = this.transport
      ? this.transport.predict(cell, seen, half)
      : this.hancock(cell, seen, half);
    setRow(this.changes, cell, half.change);
    for (let k = 0, side = mesh.sidesPerCell * cell; k < mesh.sidesPerCell; k++, side++) {
      setRow(faces, side, half.sides[k]);
      const edge = ~mesh.twins[side];
      if (edge < 0) continue;
      this.ghosts[edge](edge, half.sides[k], spare, t);
      setRow(faces, mesh.twins.length + edge, spare);
    }
    return adjustments;
  }

  /** Fills `seen`. The range is that of the values that cells hold, even where a coarser one is part of the way through its substep. */
  private gather(cell: number, moment: Moment): void {
    const { mesh, model } = this.problem;
    const { seen, spare } = this;
    const { centre, neighbours, further, furtherHeld, low, high } = seen;
    getRow(this.values, cell, centre);
    setRow(low, 0, centre);
    setRow(high, 0, centre);
    seen.finer = 0;
    for (let k = 0; k < neighbours.length; k++) {
      const twin = mesh.twins[neighbours.length * cell + k];
      if (twin >= 0) this.look(cellOf(mesh, twin), moment, spare, neighbours[k]);
      else neighbours[k].fill(0);
      if (twin >= 0 && this.levels.of(cellOf(mesh, twin)) > moment.level) seen.finer++;
    }
    for (let n = 0; n < further.length; n++)
      this.look(this.nearbyCells[further.length * cell + n], moment, furtherHeld[n], further[n]);
    model.physics.restateStencil?.(cell, seen);
    for (let k = 0; k < neighbours.length; k++) {
      const edge = ~mesh.twins[neighbours.length * cell + k];
      if (edge < 0) continue;
      this.ghosts[edge](edge, centre, neighbours[k], moment.t);
      this.widen(neighbours[k]);
    }
  }

  private look(cell: number, { level, index }: Moment, held: Float64Array, present: Float64Array): void {
    const own = this.levels.of(cell);
    this.widen(getRow(this.values, cell, held));
    this.valuesAt(cell, own < level && own !== ASLEEP ? (index * 2 ** (own - level)) % 1 : 0, present);
  }

  private widen(values: Float64Array): void {
    const { low, high } = this.seen;
    for (let i = 0; i < values.length; i++) {
      if (values[i] < low[i]) low[i] = values[i];
      if (values[i] > high[i]) high[i] = values[i];
    }
  }

  /** MUSCL–Hancock (van Leer 1984). */
  private hancock(cell: number, seen: Neighbourhood, half: HalfStep): number {
    const { model } = this.problem;
    const { around, rises } = this;
    const { centre, neighbours, low, high } = seen;
    for (let field = 0; field < (model.reconstructed ?? centre.length); field++) {
      for (let k = 0; k < rises.length; k++) around.jumps[k] = neighbours[k][field] - centre[field];
      around.low = low[field] - centre[field];
      around.high = high[field] - centre[field];
      this.reconstruct(cell, around, rises);
      for (let k = 0; k < rises.length; k++) half.sides[k][field] += rises[k];
    }
    const isAdjusted = model.physics.adjustFaces?.(cell, half.t, centre, neighbours, half.sides) ?? false;
    const fellBack =
      model.physics.predictFaces?.(cell, seen, half) ?? this.differenceOwnFluxes(cell, centre, half);
    return Number(isAdjusted) + Number(fellBack);
  }

  /** The twin of shaders/methods/swept/defaults/predictFaces.wgsl. */
  private differenceOwnFluxes(cell: number, centre: Float64Array, { t, dt, sides, change }: HalfStep): false {
    const { mesh, model } = this.problem;
    const { flux } = this;
    if (model.physics.source?.(cell, t, centre, flux) !== undefined) addToRow(change, 0, dt / 2, flux);
    for (let k = 0, side = sides.length * cell; k < sides.length && !isPadding(mesh, side); k++, side++) {
      model.physics.edgeFlux(side, t, centre, sides[k], sides[k], flux);
      addToRow(change, 0, -dt / (2 * mesh.areas[cell]), flux);
    }
    for (const side of sides) addToRow(side, 0, 1, change);
    return false;
  }
}
