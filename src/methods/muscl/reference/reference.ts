import {
  type Attempt,
  type Batch,
  type Progress,
  type Step,
  type Stepper,
  stepOnHost,
} from '../../../engine/stepping.ts';
import { peakFields } from '../../../equations/equation.ts';
import { type Backend, type Contents, ledgerEntries, type Problem, pickCells } from '../../backend.ts';
import { Balance } from './balance.ts';
import { Reconstruction } from './reconstruction.ts';
import { addToRow, getRow, newRows, setRow } from './rows.ts';

/** A state this large has blown up; the shaders draw the line at the same place. */
const WILD = 2 ** 99;

/** An array that goes through the Runge–Kutta stages. */
class Integrated {
  start: Float64Array;
  latest: Float64Array;
  readonly tendency: Float64Array;

  constructor(length: number) {
    [this.start, this.latest, this.tendency] = [0, 1, 2].map(() => new Float64Array(length));
  }

  stage(dt: number, weight: number): void {
    const { start, latest, tendency } = this;
    for (let i = 0; i < start.length; i++)
      latest[i] = start[i] + weight * (latest[i] - start[i] + dt * tendency[i]);
  }

  commit(): void {
    [this.start, this.latest] = [this.latest, this.start];
  }
}

/** The method in plain f64, to check the shaders against. */
export class ReferenceBackend implements Backend, Stepper {
  readonly name = 'reference';
  readonly adapter = 'CPU, f64';
  private readonly problem: Problem;
  private readonly reconstruction: Reconstruction;
  private readonly balance: Balance;
  private readonly state: Integrated;
  private readonly ledger: Integrated;
  private readonly peaks: Float64Array;

  constructor(problem: Problem) {
    const { mesh, model } = problem;
    this.problem = problem;
    this.reconstruction = new Reconstruction(problem);
    this.balance = new Balance(problem);
    this.state = new Integrated(mesh.cellCount * model.conserved.length);
    this.ledger = new Integrated(ledgerEntries(problem) * model.conserved.length);
    this.peaks = new Float64Array(mesh.cellCount * peakFields(model).length);
  }

  /** Not a copy: a change to it is a change to the run. */
  get currentState(): Float64Array {
    return this.state.start;
  }

  async advance(batch: Batch): Promise<Progress> {
    return stepOnHost(this, this.problem.stepping, batch);
  }

  attempt(step: Step): Attempt {
    return this.problem.forcing.during(step, (times) => this.takeStages(times, step.dt));
  }

  private takeStages(times: number[], dt: number): Attempt {
    const { reconstruction, balance, state, ledger } = this;
    const { stages, adaptive } = this.problem.stepping;
    const attempt: Attempt = { rate: 0, adjustments: 0 };
    state.latest.set(state.start);
    ledger.latest.set(ledger.start);
    for (const [index, { weight }] of stages.entries()) {
      const t = times[index];
      attempt.adjustments += reconstruction.compute(state.latest, t);
      if (index === 0) this.recordPeaks();
      balance.compute(reconstruction, t, state.tendency, ledger.tendency);
      state.stage(dt, weight);
      ledger.stage(dt, weight);
      this.drain(t, weight * dt);
      this.finishStage(t, weight * dt);
      if (adaptive) attempt.rate = balance.rates.reduce((a, b) => Math.max(a, b), attempt.rate);
      attempt.failedCell = this.findFailure();
      if (attempt.failedCell !== undefined) break;
    }
    return attempt;
  }

  commit(): void {
    this.state.commit();
    this.ledger.commit();
  }

  /** A sink takes from what the stage has left. */
  private drain(t: number, dt: number): void {
    const { mesh, model } = this.problem;
    const [left, loss] = newRows(2, model.conserved.length);
    for (let cell = 0; model.physics.sink && cell < mesh.cellCount; cell++) {
      model.physics.sink(cell, t, dt, getRow(this.state.latest, cell, left), loss);
      addToRow(this.state.latest, cell, -dt, loss);
      addToRow(this.ledger.latest, mesh.boundarySides.length + cell, -dt, loss);
    }
  }

  /** Gives the equation its last word on a stage. */
  private finishStage(t: number, dt: number): void {
    const { mesh, model } = this.problem;
    const { latest } = this.state;
    const state = new Float64Array(model.conserved.length);
    for (let cell = 0; model.physics.finishStage && cell < mesh.cellCount; cell++) {
      model.physics.finishStage(cell, t, dt, getRow(latest, cell, state));
      setRow(latest, cell, state);
    }
  }

  private findFailure(): number | undefined {
    const { mesh, model } = this.problem;
    const { latest } = this.state;
    const state = new Float64Array(model.conserved.length);
    for (let i = 0; i < latest.length; i++) {
      if (!(Math.abs(latest[i]) < WILD)) return Math.floor(i / state.length);
    }
    for (let cell = 0; model.physics.isPhysical && cell < mesh.cellCount; cell++) {
      if (!model.physics.isPhysical(getRow(latest, cell, state))) return cell;
    }
    return undefined;
  }

  private recordPeaks(): void {
    const { mesh, model } = this.problem;
    const values = new Float64Array(model.valueCount);
    peakFields(model).forEach((field, index) => {
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        const at = index * mesh.cellCount + cell;
        this.peaks[at] = Math.max(this.peaks[at], field.of(getRow(this.reconstruction.values, cell, values)));
      }
    });
  }

  async write({ state, ledger, peaks }: Contents): Promise<void> {
    this.state.start.set(state);
    this.ledger.start.set(ledger);
    this.peaks.set(peaks);
  }

  async read(part: keyof Contents): Promise<Float64Array> {
    if (part === 'fine') return new Float64Array();
    return (part === 'peaks' ? this.peaks : this[part].start).slice();
  }

  async readCells(cells: readonly number[]): Promise<Float64Array> {
    return pickCells(this.state.start, cells, this.problem.model.conserved.length);
  }

  async readRates(): Promise<Float64Array> {
    return this.balance.rates;
  }

  clearLedger(): void {
    this.ledger.start.fill(0);
  }

  /** The reference evaluates inputs as it goes. */
  reloadInputs(): void {}

  dispose(): void {}
}
