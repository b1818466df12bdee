import type { Attempt, Step } from '../../../engine/stepping.ts';
import { peakFields } from '../../../equations/equation.ts';
import { recorded } from '../../../equations/records.ts';
import { edgeEntries, ledgerEntries, type Problem } from '../../backend.ts';
import { Balance } from './balance.ts';
import { type Integrator, isSound, type Solution } from './integrator.ts';
import { Reconstruction } from './reconstruction.ts';
import { addToRow, getRow, newRows, setRow } from './rows.ts';

/** The method of lines, with stages in the form of Shu and Osher (1988). */
export class RungeKutta implements Integrator {
  private readonly problem: Problem;
  private readonly reconstruction: Reconstruction;
  private readonly balance: Balance;
  private readonly tendency: Pick<Solution, 'state' | 'ledger'>;

  constructor(problem: Problem) {
    const width = problem.model.conserved.length;
    this.problem = problem;
    this.reconstruction = new Reconstruction(problem);
    this.balance = new Balance(problem);
    this.tendency = {
      state: new Float64Array(problem.mesh.cellCount * width),
      ledger: new Float64Array(ledgerEntries(problem) * width),
    };
  }

  get rates(): Float64Array {
    return this.balance.rates;
  }

  take(step: Step, latest: Solution, start: Solution): Attempt {
    const { reconstruction, balance, tendency } = this;
    const { stepping, forcing } = this.problem;
    const { dt } = step;
    const attempt: Attempt = { rate: 0, adjustments: 0, updates: 0 };
    return forcing.during(step, (times) => {
      for (const [index, { weight }] of stepping.stages.entries()) {
        const t = times[index];
        attempt.adjustments += reconstruction.compute(latest.state, t);
        if (index === 0) this.recordPeaks(latest.peaks, step.time);
        balance.compute(reconstruction, t, dt, tendency.state, tendency.ledger);
        stage(latest.state, start.state, tendency.state, dt, weight);
        stage(latest.ledger, start.ledger, tendency.ledger, dt, weight);
        this.keepSectionRates(latest.ledger);
        this.drain(latest, t, weight * dt);
        this.finishStage(latest.state, t, weight * dt);
        if (stepping.adaptive) attempt.rate = balance.rates.reduce((a, b) => Math.max(a, b), attempt.rate);
        attempt.failedCell = this.findFailure(latest.state);
        if (attempt.failedCell !== undefined) break;
      }
      return attempt;
    });
  }

  private keepSectionRates(ledger: Float64Array): void {
    const { sections, model } = this.problem;
    const flux = new Float64Array(model.conserved.length);
    for (const entry of sections?.entries.values() ?? [])
      setRow(ledger, entry + (sections?.size ?? 0), getRow(this.tendency.ledger, entry, flux));
  }

  /** A sink takes from what the stage has left. */
  private drain({ state, ledger }: Solution, t: number, dt: number): void {
    const { mesh, model } = this.problem;
    const [left, loss] = newRows(2, model.conserved.length);
    for (let cell = 0; model.physics.sink && cell < mesh.cellCount; cell++) {
      model.physics.sink(cell, t, dt, getRow(state, cell, left), loss);
      addToRow(state, cell, -dt, loss);
      addToRow(ledger, edgeEntries(this.problem) + cell, -dt, loss);
    }
  }

  /** Gives the equation its last word on a stage. */
  private finishStage(latest: Float64Array, t: number, dt: number): void {
    const { mesh, model } = this.problem;
    const state = new Float64Array(model.conserved.length);
    for (let cell = 0; model.physics.finishStage && cell < mesh.cellCount; cell++) {
      model.physics.finishStage(cell, t, dt, getRow(latest, cell, state));
      setRow(latest, cell, state);
    }
  }

  private findFailure(latest: Float64Array): number | undefined {
    const { mesh, model } = this.problem;
    const state = new Float64Array(model.conserved.length);
    for (let cell = 0; cell < mesh.cellCount; cell++)
      if (!isSound(model, getRow(latest, cell, state))) return cell;
    return undefined;
  }

  private recordPeaks(peaks: Float64Array, t: number): void {
    const { mesh, model } = this.problem;
    const values = new Float64Array(model.valueCount);
    peakFields(model).forEach((field, index) => {
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        const at = index * mesh.cellCount + cell;
        peaks[at] = Math.max(
          peaks[at],
          recorded(field, getRow(this.reconstruction.values, cell, values), cell, t),
        );
      }
    });
  }
}

function stage(
  latest: Float64Array,
  start: Float64Array,
  tendency: Float64Array,
  dt: number,
  weight: number,
): void {
  for (let i = 0; i < start.length; i++)
    latest[i] = start[i] + weight * (latest[i] - start[i] + dt * tendency[i]);
}
