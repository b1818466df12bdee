import type { Due } from '../case/schedule.ts';
import type { Setup } from '../case/setup.ts';
import { steadyRates } from '../case/step-rule.ts';
import { MOST_STEPS_IN_BATCH } from '../engine/stepping.ts';
import { peakFields } from '../equations/equation.ts';
import { type Backend, type Contents, ledgerEntries } from '../methods/backend.ts';
import { addLedger, emptyTotals, type Integrals, integrate, type Totals } from './budget.ts';
import { BlowUp, Clock, type ClockState } from './clock.ts';
import { computeField, findField, mapState } from './fields.ts';
import { type Forecast, forecast } from './forecast.ts';

/** When `advance` returns; whichever comes first. */
export interface Limits {
  /** A time to land on. By default, the case's end. */
  to?: number;
  /** A number of further steps. */
  steps?: number;
  /** Wall-clock time, roughly; at least one step is tried. It has no effect on results. */
  seconds?: number;
  /** Returns as soon as one of these falls due. */
  until?: readonly (keyof Due)[];
}

/** All that is needed to carry on a run bit for bit. */
export interface Snapshot {
  clock: ClockState;
  contents: Contents;
  /** The ledgers that have been emptied so far. */
  totals: Totals;
  initial: Integrals;
  solveSeconds: number;
}

/** Long enough to hide a read-back, and far below any driver's watchdog. */
const BATCH_SECONDS = 0.1;
/** The step may collapse on the way, so the forecast is made again at this count and its doublings. */
const FIRST_REVIEW = 1024;

/** The driver: one case on one back end. The command line, the page and the library are layers over this. */
export class Run {
  readonly setup: Setup;
  readonly backend: Backend;
  readonly clock: Clock;
  initial: Integrals = [];
  setupSeconds = 0;
  solveSeconds = 0;
  private totals: Totals;
  private outlook?: Forecast;
  private secondsPerStep = Number.POSITIVE_INFINITY;

  private constructor(setup: Setup, backend: Backend) {
    this.setup = setup;
    this.backend = backend;
    this.clock = new Clock(setup.problem);
    this.totals = emptyTotals(setup.problem);
  }

  /** Starts from the case's initial state, or from a snapshot. */
  static async start(
    setup: Setup,
    create: () => Promise<Backend> | Backend,
    snapshot?: Snapshot,
  ): Promise<Run> {
    const began = performance.now();
    const run = new Run(setup, await create());
    try {
      await (snapshot ? run.restore(snapshot) : run.reset());
      // A state that cannot be stepped is for the first step to report.
      await run.review().catch((error) => (error instanceof BlowUp ? undefined : Promise.reject(error)));
    } catch (error) {
      run.dispose();
      throw error;
    }
    run.setupSeconds = setup.seconds + (performance.now() - began) / 1000;
    return run;
  }

  get time(): number {
    return this.clock.state.time;
  }

  get steps(): number {
    return this.clock.state.steps;
  }

  get finished(): boolean {
    return this.time >= this.setup.schedule.end;
  }

  /** What the user should know, one sentence or so each. The list may grow during the run. */
  get notes(): string[] {
    return [
      ...this.setup.notes,
      ...[this.backend.note, this.outlook?.text].filter((note) => note !== undefined),
    ];
  }

  private async review(): Promise<void> {
    const { backend, clock, setup } = this;
    const { problem, schedule } = setup;
    if (this.finished || this.outlook?.namesCell) return;
    await clock.measure(backend);
    const readRates = async (): Promise<Float64Array> => {
      if (problem.stepping.adaptive) return backend.readRates();
      return problem.model.steady ? steadyRates(problem, problem.stepping) : new Float64Array();
    };
    const outlook = await forecast(problem, schedule.end - this.time, clock.state.dt, readRates);
    if (outlook && (!this.outlook || outlook.namesCell)) this.outlook = outlook;
  }

  get due(): Due {
    return this.setup.schedule.due(this.time, this.steps);
  }

  async advance({ to = this.setup.schedule.end, steps, seconds, until = [] }: Limits = {}): Promise<void> {
    const { schedule } = this.setup;
    const lastStep = this.steps + (steps ?? Number.POSITIVE_INFINITY);
    const deadline = performance.now() + 1000 * (seconds ?? Number.POSITIVE_INFINITY);
    while (this.time < to && this.steps < lastStep) {
      const before = this.steps;
      const pause = Math.min(lastStep, until.includes('sample') ? schedule.nextSampleStep(before) : lastStep);
      const budget = Math.min(BATCH_SECONDS, (deadline - performance.now()) / 1000);
      const affordable = Math.max(1, Math.floor(budget / this.secondsPerStep));
      await this.takeBatch(Math.min(to, schedule.nextStop(this.time)), Math.min(pause - before, affordable));
      if (this.steps === before) continue;
      const { due } = this;
      if (performance.now() >= deadline || until.some((event) => due[event])) return;
    }
  }

  /** One batch of steps towards `stop`. */
  async takeBatch(stop: number, steps: number): Promise<void> {
    const began = performance.now();
    const before = this.steps;
    // The ledger is f32, so it is emptied often; at fixed step counts, so that sums do not depend on timing.
    const count = Math.min(steps, MOST_STEPS_IN_BATCH - (before % MOST_STEPS_IN_BATCH));
    const step = (to: number): Promise<void> => this.clock.advance(this.backend, to, count);
    await (this.setup.frames?.advance(this.backend, this.time, stop, step) ?? step(stop));
    if (this.steps > before && this.steps % MOST_STEPS_IN_BATCH === 0) {
      this.totals = await this.readTotals();
      this.backend.clearLedger();
      if (this.steps >= FIRST_REVIEW && Number.isInteger(Math.log2(this.steps))) await this.review();
    }
    const elapsed = (performance.now() - began) / 1000;
    this.solveSeconds += elapsed;
    this.secondsPerStep = elapsed / Math.max(1, this.steps - before);
  }

  /** What has crossed each boundary and come from sources since the start. */
  async readTotals(): Promise<Totals> {
    return addLedger(this.setup.problem, this.totals, await this.backend.read('ledger'));
  }

  /** The named fields, by default all, in mesh order. */
  async fields(names?: readonly string[], state?: Float64Array): Promise<Map<string, Float64Array>> {
    const { problem } = this.setup;
    const fields = names?.map((name) => findField(problem.model, name)) ?? problem.model.fields;
    const current = state ?? (await this.backend.read('state'));
    const peaks = fields.some(({ shown }) => shown === 'peak')
      ? await this.backend.read('peaks')
      : new Float64Array();
    return new Map(fields.map((field) => [field.name, computeField(problem, field, current, peaks)]));
  }

  /** By probe and field: the value of the cell that holds the probe. */
  async probes(): Promise<Record<string, Record<string, number>>> {
    const { probes, problem } = this.setup;
    const cells = [...probes.values()];
    if (cells.length === 0) return {};
    const state = await this.backend.readCells(cells);
    const fields = problem.model.fields.filter(({ shown }) => !shown);
    const columns = fields.map(({ of }) => mapState(problem.model, state, of, cells));
    const row = (index: number): Record<string, number> =>
      Object.fromEntries(fields.map(({ name }, i) => [name, columns[i][index]]));
    return Object.fromEntries([...probes.keys()].map((name, index) => [name, row(index)]));
  }

  async snapshot(): Promise<Snapshot> {
    const { backend, clock, totals, initial, solveSeconds } = this;
    const contents = {
      state: await backend.read('state'),
      fine: await backend.read('fine'),
      ledger: await backend.read('ledger'),
      peaks: await backend.read('peaks'),
    };
    return { clock: { ...clock.state }, contents, totals, initial, solveSeconds };
  }

  async restore({ clock, contents, totals, initial, solveSeconds }: Snapshot): Promise<void> {
    await this.backend.write(contents);
    this.clock.state = { ...clock };
    this.totals = totals;
    this.initial = initial;
    this.solveSeconds = solveSeconds;
  }

  /** Goes back to the case's initial state. */
  async reset(): Promise<void> {
    const { problem, initialState } = this.setup;
    const { mesh, model } = problem;
    const contents = {
      state: initialState,
      fine: new Float64Array(),
      ledger: new Float64Array(ledgerEntries(problem) * model.conserved.length),
      peaks: new Float64Array(peakFields(model).length * mesh.cellCount),
    };
    const initial = integrate(problem, initialState);
    await this.restore({
      clock: new Clock(problem).state,
      contents,
      totals: emptyTotals(problem),
      initial,
      solveSeconds: 0,
    });
  }

  dispose(): void {
    this.backend.dispose();
  }
}
