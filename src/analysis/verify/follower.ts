import type { Setup } from '../../case/setup.ts';
import { quantise } from '../../engine/stepping.ts';
import { seededRandom } from '../../mesh/random.ts';
import type { Problem } from '../../methods/backend.ts';
import { ledgerEntries } from '../../methods/backend.ts';
import { getRow, setRow } from '../../methods/muscl/reference/rows.ts';
import { ReferenceBackend } from '../../methods/reference-backend.ts';
import { addLedger, emptyTotals, type Totals } from '../../run/budget.ts';
import { extremes } from '../../run/fields.ts';
import type { Run } from '../../run/run.ts';
import { F32_ROUNDING, roundingScales } from './rounding.ts';

/** All that is compared of a run at one time. */
export interface Observation {
  time: number;
  steps: number;
  state: Float64Array;
  auxiliary: Float64Array;
  peaks: Float64Array;
  totals: Totals;
  /** For adaptive steps: the largest rate in the last stage, and the length of the next step. */
  rate: number;
  nextStep: number;
}

/** A nudge is up to this many roundings. Smaller ones can miss a switch that f32 has tripped. */
const NUDGE = 4;

export async function observe(run: Run): Promise<Observation> {
  const { backend, time, steps, clock, setup } = run;
  const { adaptive } = setup.problem.stepping;
  return {
    time,
    steps,
    state: await backend.read('state'),
    auxiliary: await backend.read('auxiliary'),
    peaks: await backend.read('peaks'),
    totals: await run.readTotals(),
    rate: adaptive ? extremes(await backend.readRates()).max : 0,
    nextStep: adaptive ? clock.state.dt : 0,
  };
}

/** The reference, taking the very steps that another run has taken. */
export class Follower {
  /** The largest dt × rate since the last restart. */
  courant = 0;
  private readonly setup: Setup;
  private readonly problem: Problem;
  private readonly backend: ReferenceBackend;
  private latest!: Pick<Observation, 'time' | 'steps' | 'totals'>;

  constructor(setup: Setup) {
    this.setup = setup;
    this.problem = setup.problem;
    this.backend = new ReferenceBackend(setup.problem);
  }

  async restart({ state, auxiliary, peaks, time, steps, totals }: Observation): Promise<this> {
    const ledger = new Float64Array(ledgerEntries(this.problem) * this.problem.model.conserved.length);
    await this.backend.write({ state, auxiliary, peaks, ledger, fine: new Float64Array() });
    this.latest = { time, steps, totals: { ...totals, turnover: emptyTotals(this.problem).turnover } };
    this.courant = 0;
    return this;
  }

  /** Steps to each of these times. With a seed, the state is nudged before each step, as rounding might. */
  async follow(times: readonly number[], seed?: number): Promise<Observation> {
    const { backend, latest, problem } = this;
    const { adaptive, longest, cfl } = problem.stepping;
    const random = seed === undefined ? undefined : seededRandom(seed);
    let rate = 0;
    for (const time of times) {
      if (random) this.nudge(random);
      const step = async (): Promise<void> => {
        const attempt = backend.attempt({ time: latest.time, dt: time - latest.time, count: latest.steps });
        backend.commit();
        rate = attempt.rate;
        this.courant = Math.max(this.courant, rate * (time - latest.time));
      };
      await (this.setup.frames?.advance(backend, latest.time, time, step) ?? step());
      latest.time = time;
      latest.steps++;
    }
    return {
      ...latest,
      state: await backend.read('state'),
      auxiliary: await backend.read('auxiliary'),
      peaks: await backend.read('peaks'),
      totals: addLedger(problem, latest.totals, await backend.read('ledger')),
      rate: adaptive ? extremes(await backend.readRates()).max : 0,
      nextStep: adaptive ? quantise(Math.min(longest, cfl / rate)) : 0,
    };
  }

  private nudge(random: () => number): void {
    const { mesh, model } = this.problem;
    const state = this.backend.currentState;
    const scales = roundingScales(this.problem, state);
    const row = new Float64Array(model.conserved.length);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      getRow(state, cell, row);
      for (let i = 0; i < row.length; i++)
        row[i] += NUDGE * F32_ROUNDING * scales[cell * row.length + i] * (2 * random() - 1);
      if (model.physics.isPhysical?.(row) ?? true) setRow(state, cell, row);
    }
  }
}
