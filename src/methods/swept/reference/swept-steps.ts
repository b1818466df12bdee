import {
  type Attempt,
  halvesOf,
  type Step,
  type Substep,
  spanOf,
  WHOLE_STEP,
} from '../../../engine/stepping.ts';
import { type Field, peakFields } from '../../../equations/equation.ts';
import { recorded } from '../../../equations/records.ts';
import { cellOf, isPadding } from '../../../mesh/sides.ts';
import { edgeEntries, type Problem } from '../../backend.ts';
import { CoupledGains } from '../../muscl/reference/coupled-gains.ts';
import { type Integrator, isSound, type Solution } from '../../muscl/reference/integrator.ts';
import { addToRow, getRow, newRows, setRow } from '../../muscl/reference/rows.ts';
import { levelRules, outflowShare } from '../groups.ts';
import { ownRate } from '../own-rate.ts';
import { ASLEEP, Levels } from './levels.ts';
import { type Moment, Predictor } from './predictor.ts';

/** A step of one stage, which each group of cells may take in substeps. */
export class SweptSteps implements Integrator {
  readonly rates: Float64Array;
  private readonly problem: Problem;
  private readonly levels: Levels;
  private readonly predictor: Predictor;
  private readonly coupled: CoupledGains;
  private readonly peakFields: Field[];
  /** By side of a cell with a finer neighbour: the mean of the fluxes that it has been handed, and their largest speed. */
  private readonly handedFluxes: Float64Array;
  private readonly handedSpeeds: Float64Array;
  private readonly rows: Record<
    'start' | 'centre' | 'inner' | 'outer' | 'across' | 'flux' | 'tendency' | 'state',
    Float64Array
  >;
  private solution!: Solution;
  private attempt!: Attempt;

  constructor(problem: Problem) {
    const { mesh, model, stepping } = problem;
    const [start, centre, inner, outer, across] = newRows(5, model.valueCount);
    const [flux, tendency, state] = newRows(3, model.conserved.length);
    this.problem = problem;
    this.rates = new Float64Array(mesh.cellCount);
    this.levels = new Levels(problem, this.rates);
    this.predictor = new Predictor(problem, this.levels);
    this.coupled = new CoupledGains(model);
    this.peakFields = peakFields(model);
    this.handedSpeeds = new Float64Array(stepping.levels > 1 ? mesh.twins.length : 0);
    this.handedFluxes = new Float64Array(this.handedSpeeds.length * flux.length);
    this.rows = { start, centre, inner, outer, across, flux, tendency, state };
  }

  take(step: Step, solution: Solution): Attempt {
    const { mesh, stepping, forcing } = this.problem;
    const attempt: Attempt = { rate: 0, adjustments: 0, updates: 0 };
    [this.solution, this.attempt] = [solution, attempt];
    for (let cell = 0; cell < mesh.cellCount; cell++)
      this.predictor.hold(cell, getRow(solution.state, cell, this.rows.state));
    if (stepping.levels > 1) {
      const rateOf = ownRate(this.problem);
      forcing.during(step, ([t]) => {
        for (let cell = 0; cell < mesh.cellCount; cell++)
          this.rates[cell] = rateOf(cell, this.predictor.valuesAt(cell, 0, this.rows.start), t);
      });
      this.levels.open();
      this.takeSubstep(step, WHOLE_STEP);
      attempt.rate = levelRules(this.problem).rateScale * this.levels.largestRate;
      return attempt;
    }
    this.within(step, WHOLE_STEP, (moment) => {
      for (let cell = 0; cell < mesh.cellCount; cell++)
        attempt.adjustments += this.predictor.predict(cell, moment);
      this.couple(moment);
      for (let cell = 0; cell < mesh.cellCount; cell++) this.update(cell, moment);
    });
    if (stepping.adaptive) attempt.rate = this.rates.reduce((a, b) => Math.max(a, b));
    return attempt;
  }

  private takeSubstep(step: Step, substep: Substep): void {
    const { levels, predictor, attempt } = this;
    const { cells, hasFiner } = levels.choose(substep.level, spanOf(substep, step).dt);
    attempt.updates += cells.length;
    this.within(step, substep, (moment) => {
      for (const cell of cells) attempt.adjustments += predictor.predict(cell, moment);
    });
    if (hasFiner) for (const half of halvesOf(substep)) this.takeSubstep(step, half);
    this.within(step, substep, (moment) => {
      this.couple(moment);
      for (const cell of cells) this.update(cell, moment);
      const { largest } = levelRules(this.problem);
      attempt.failedCell ??= cells.find((cell) => moment.dt * this.rates[cell] > largest);
    });
    levels.gather(substep.level);
  }

  private within(step: Step, substep: Substep, work: (moment: Moment) => void): void {
    const span = spanOf(substep, step);
    this.problem.forcing.during(span, ([t]) =>
      work({ level: substep.level, index: substep.index, t, dt: span.dt }),
    );
  }

  private couple({ dt }: Moment): void {
    this.coupled.compute(dt, (cell, row) => this.predictor.valuesAt(cell, 0, row));
  }

  private update(cell: number, moment: Moment): void {
    const { mesh, model, sections } = this.problem;
    const { physics } = model;
    const { predictor, solution } = this;
    const { start, centre, flux, tendency, state } = this.rows;
    const { t, dt } = moment;
    const area = mesh.areas[cell];
    predictor.valuesAt(cell, 0, start);
    predictor.valuesAt(cell, 1 / 2, centre);
    for (let index = 0; index < this.peakFields.length; index++) {
      const at = index * mesh.cellCount + cell;
      solution.peaks[at] = Math.max(
        solution.peaks[at],
        recorded(this.peakFields[index], start, cell, Math.max(t - dt / 2, 0)),
      );
    }

    let speeds = 0;
    for (let i = 0; i < flux.length; i++) tendency[i] = 0;
    for (
      let k = 0, side = mesh.sidesPerCell * cell;
      k < mesh.sidesPerCell && !isPadding(mesh, side);
      k++, side++
    ) {
      speeds += this.outflow(side, moment);
      addToRow(tendency, 0, -1 / area, flux);
      if (mesh.twins[side] < 0) addToRow(solution.ledger, ~mesh.twins[side], -dt, flux);
      const entry = sections?.entries.get(side);
      if (!sections || entry === undefined) continue;
      addToRow(solution.ledger, entry, dt, flux);
      setRow(solution.ledger, entry + sections.size, flux);
    }
    this.rates[cell] = (outflowShare(model) * speeds) / area;
    const sourceEntry = edgeEntries(this.problem) + cell;
    if (physics.source) {
      this.rates[cell] += physics.source(cell, t, centre, flux) + this.coupled.addTo(flux, cell);
      addToRow(tendency, 0, 1, flux);
      addToRow(solution.ledger, sourceEntry, dt, flux);
    }
    addToRow(getRow(solution.state, cell, state), 0, dt, tendency);
    if (physics.sink) {
      physics.sink(cell, t, dt, state, flux);
      addToRow(state, 0, -dt, flux);
      addToRow(solution.ledger, sourceEntry, -dt, flux);
    }
    if (physics.finishStep) physics.finishStep(cell, t, dt, start, state);
    else physics.finishStage?.(cell, t, dt, state);
    if (!isSound(model, state)) this.attempt.failedCell ??= cell;
    setRow(solution.state, cell, state);
    predictor.hold(cell, state);
  }

  /** Fills the row `flux` with what leaves through a side, and returns its speed. */
  private outflow(side: number, moment: Moment): number {
    const { predictor, handedFluxes, handedSpeeds } = this;
    const { centre, inner, outer, across, flux } = this.rows;
    const { mesh } = this.problem;
    const twin = mesh.twins[side];
    const other = cellOf(mesh, twin);
    const level = twin < 0 ? moment.level : this.levels.of(other);
    if (level > moment.level) {
      getRow(handedFluxes, side, flux);
      return handedSpeeds[side];
    }
    getRow(predictor.faces, side, inner);
    getRow(predictor.faces, twin < 0 ? mesh.twins.length + ~twin : twin, outer);
    if (level === moment.level) return this.edgeFlux(side, moment.t, centre, inner, outer);

    // The coarse cell's side moves linearly through its own substep, of which this one is the share `length`.
    const length = 2 ** (level - moment.level);
    const gone = (moment.index * length) % 1;
    addToRow(outer, 0, 2 * gone + length - 1, getRow(predictor.changes, other, across));
    if (level === ASLEEP) outer.set(inner);
    const speed = this.edgeFlux(twin, moment.t, predictor.valuesAt(other, 1 / 2, across), outer, inner);
    if (gone === 0) handedFluxes.fill(0, twin * flux.length, (twin + 1) * flux.length);
    addToRow(handedFluxes, twin, length, flux);
    handedSpeeds[twin] = Math.max(gone === 0 ? 0 : handedSpeeds[twin], speed);
    const own = this.edgeFlux(side, moment.t, centre, inner, outer);
    if (level === ASLEEP && own > 0) this.attempt.failedCell ??= cellOf(mesh, side);
    return own;
  }

  private edgeFlux(
    side: number,
    t: number,
    centre: Float64Array,
    inner: Float64Array,
    outer: Float64Array,
  ): number {
    const { mesh, model } = this.problem;
    const { flux } = this.rows;
    const twin = mesh.twins[side];
    if (!model.fluxPerEdge || twin < 0 || twin > side)
      return model.physics.edgeFlux(side, t, centre, inner, outer, flux);
    const speed = model.physics.edgeFlux(twin, t, outer, outer, inner, flux);
    for (let i = 0; i < flux.length; i++) flux[i] = -flux[i];
    return speed;
  }
}
