import {
  type Attempt,
  type Batch,
  type Progress,
  type Step,
  type Stepper,
  stepOnHost,
} from '../engine/stepping.ts';
import { peakFields } from '../equations/equation.ts';
import { type Backend, type Contents, ledgerEntries, type Problem, pickCells } from './backend.ts';
import type { Integrator, Solution } from './muscl/reference/integrator.ts';
import { RungeKutta } from './muscl/reference/runge-kutta.ts';
import { SweptSteps } from './swept/reference/swept-steps.ts';

/** The method in plain f64, to check the shaders against. */
export class ReferenceBackend implements Backend, Stepper {
  readonly name = 'reference';
  readonly adapter = 'CPU, f64';
  private readonly problem: Problem;
  private readonly integrator: Integrator;
  private current: Solution;
  private next: Solution;

  constructor(problem: Problem) {
    const { mesh, model, scheme, method } = problem;
    this.problem = problem;
    this.integrator =
      method?.reference(problem) ?? (scheme.sweptDegree ? new SweptSteps(problem) : new RungeKutta(problem));
    [this.current, this.next] = [0, 1].map(() => ({
      state: new Float64Array(mesh.cellCount * model.conserved.length),
      auxiliary: new Float64Array(method?.auxiliarySize ?? 0),
      ledger: new Float64Array(ledgerEntries(problem) * model.conserved.length),
      peaks: new Float64Array(mesh.cellCount * peakFields(model).length),
    }));
  }

  /** Not a copy: a change to it is a change to the run. */
  get currentState(): Float64Array {
    return this.current.state;
  }

  async advance(batch: Batch): Promise<Progress> {
    return stepOnHost(this, this.problem.stepping, batch);
  }

  attempt(step: Step): Attempt {
    copy(this.current, this.next);
    return this.integrator.take(step, this.next, this.current);
  }

  commit(): void {
    [this.current, this.next] = [this.next, this.current];
  }

  async write(contents: Contents): Promise<void> {
    copy(contents, this.current);
  }

  async read(part: keyof Contents): Promise<Float64Array> {
    return part === 'fine' ? new Float64Array() : this.current[part].slice();
  }

  async readCells(cells: readonly number[]): Promise<Float64Array> {
    return pickCells(this.current.state, cells, this.problem.model.conserved.length);
  }

  async readRates(): Promise<Float64Array> {
    return this.integrator.rates;
  }

  clearLedger(): void {
    this.current.ledger.fill(0);
  }

  /** The reference evaluates inputs as it goes. */
  reloadInputs(): void {}

  dispose(): void {}
}

function copy(from: Solution, to: Solution): void {
  for (const part of ['state', 'auxiliary', 'ledger', 'peaks'] as const) to[part].set(from[part]);
}
