import type { Due } from '../case/schedule.ts';
import type { Setup } from '../case/setup.ts';
import { steadyRates } from '../case/step-rule.ts';
import type { Mark } from '../engine/stepping.ts';
import { peakFields } from '../equations/equation.ts';
import { type Backend, type Contents, ledgerEntries } from '../methods/backend.ts';
import { addAccounts, addLedger, emptyTotals, type Integrals, integrate, type Totals } from './budget.ts';
import { BlowUp, Clock, type ClockState } from './clock.ts';
import { computeField, findField, mapState } from './fields.ts';
import { type Forecast, forecast } from './forecast.ts';
import { type Gauges, watched } from './gauges.ts';

/** When `advance` returns; whichever comes first. */
export interface Limits {
  /** A time to land on. By default, the case's end. */
  to?: number;
  /** A number of further steps. */
  steps?: number;
  /** Wall-clock time, roughly; at least one step is tried. It has no effect on results. */
  seconds?: number;
  /** Returns as soon as one of these falls due. */
  until?: readonly ('frame' | 'checkpoint')[];
}

/** All that is needed to carry on a run bit for bit. */
export interface Snapshot {
  clock: ClockState;
  contents: Contents;
  /** The ledgers that have been emptied so far. */
  totals: Totals;
  initial: Integrals;
  solveSeconds: number;
  gauges?: Gauges;
}

/** What a row of the time series is made from. */
export interface Sample {
  time: number;
  /** By probe and field: the value of the cell that holds the probe. */
  probes: Record<string, Record<string, number>>;
  totals: Totals;
}

/** A GPU gets this much work at once, far below any driver's watchdog, and is asked how it went after this long. */
const [BURST_SECONDS, BATCH_SECONDS] = [0.1, 4];
/** The ledger is f32, so it is emptied often; at fixed step counts, so that sums do not depend on timing. */
const LEDGER_STEPS = 128;
/** The step may collapse on the way, so the forecast is made again at this count and its doublings, if the step has halved. */
const FIRST_REVIEW = 1024;

/** The driver: one case on one back end. The command line, the page and the library are layers over this. */
export class Run {
  readonly setup: Setup;
  readonly backend: Backend;
  readonly clock: Clock;
  initial: Integrals = [];
  setupSeconds = 0;
  solveSeconds = 0;
  /** Set if the case has probes. */
  gauges?: Gauges;
  /** Hears of every sample that falls due. */
  onSample?: (sample: Sample) => void;
  private totals: Totals;
  /** The most marks that a batch may have. A back end without a recording must stop at each. */
  private mostMarks = 1;
  /** The step when the forecast was last made. */
  private reviewedStep = Number.POSITIVE_INFINITY;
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
      run.mostMarks = (await run.backend.recording?.watch([...setup.probes.values()])) ?? 1;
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
    if (clock.state.dt > this.reviewedStep / 2) return;
    this.reviewedStep = clock.state.dt;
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
      const budget = Math.min(BATCH_SECONDS, (deadline - performance.now()) / 1000);
      const affordable = Math.max(1, Math.floor(budget / this.secondsPerStep));
      await this.takeBatch(
        Math.min(to, schedule.nextStop(this.time)),
        Math.min(lastStep - before, affordable),
      );
      if (this.steps === before) continue;
      const { due } = this;
      if (performance.now() >= deadline || until.some((event) => due[event])) return;
    }
  }

  /** One batch of steps towards `stop`. */
  async takeBatch(stop: number, steps: number): Promise<void> {
    const { backend, clock, setup } = this;
    const began = performance.now();
    const before = this.steps;
    const marks = this.marksWithin(steps);
    const batch = {
      steps: marks.length < this.mostMarks ? steps : marks[marks.length - 1].steps,
      burst: Math.floor(BURST_SECONDS / this.secondsPerStep),
      marks,
    };
    const times: number[] = [];
    const step = async (to: number): Promise<void> => {
      // The steps before one that blows up are kept, and so must their marks be.
      try {
        await clock.advance(backend, to, batch, times);
      } finally {
        for (const [index, mark] of marks.entries())
          if (mark.steps <= times.length) await this.pass(index, mark, before, times);
      }
    };
    await (setup.frames?.advance(backend, this.time, stop, step) ?? step(stop));
    if (times.length > 0 && this.due.sample) {
      await this.watch(this.time);
      this.onSample?.(await this.sample());
    }
    if (this.steps >= FIRST_REVIEW && Math.clz32(this.steps) < Math.clz32(before)) await this.review();
    const elapsed = (performance.now() - began) / 1000;
    this.solveSeconds += elapsed;
    this.secondsPerStep = elapsed / Math.max(1, times.length);
  }

  /** Where in the next steps the ledger is to be emptied, a sample taken or the probes watched. */
  private marksWithin(steps: number): Mark[] {
    const { schedule, probes } = this.setup;
    const marks: Mark[] = [];
    for (let count = this.steps; marks.length < this.mostMarks; ) {
      const emptying = (Math.floor(count / LEDGER_STEPS) + 1) * LEDGER_STEPS;
      const watching =
        probes.size > 0 ? (Math.floor(count / schedule.closestRows) + 1) * schedule.closestRows : emptying;
      count = Math.min(emptying, watching, this.onSample ? schedule.nextSampleStep(count) : emptying);
      if (count - this.steps > steps) break;
      marks.push({ steps: count - this.steps, empties: count === emptying });
    }
    return marks;
  }

  /** Acts on a mark of a batch that began after `before` steps, and whose steps ended at `times`. */
  private async pass(
    index: number,
    { steps, empties }: Mark,
    before: number,
    times: number[],
  ): Promise<void> {
    const time = times[steps - 1];
    // The last step's own time may lie a rounding off the stop that it has landed on.
    await this.watch(steps < times.length ? time : this.time, index);
    // The last step's sample is for the caller.
    if (steps < times.length && this.onSample && this.setup.schedule.due(time, before + steps).sample)
      this.onSample({ ...(await this.sample(index)), time });
    if (!empties) return;
    this.totals = await this.readTotals(index);
    if (!this.backend.recording) this.backend.clearLedger();
  }

  private async watch(time: number, mark?: number): Promise<void> {
    if (this.setup.probes.size > 0)
      this.gauges = watched(this.setup, this.gauges, time, await this.probes(mark));
  }

  /** What has crossed each boundary and come from sources since the start: now, or by a mark of the last batch. */
  async readTotals(mark?: number): Promise<Totals> {
    const { backend, setup, totals } = this;
    // A ledger that has just been emptied has lost the sections' rates and the forces too.
    if ((totals.sections || totals.forces) && mark === undefined && this.steps % LEDGER_STEPS === 0)
      return totals;
    if (backend.recording)
      return addAccounts(setup.problem, totals, (await backend.recording.read(mark)).accounts);
    return addLedger(setup.problem, totals, await backend.read('ledger'));
  }

  async sample(mark?: number): Promise<Sample> {
    return { time: this.time, probes: await this.probes(mark), totals: await this.readTotals(mark) };
  }

  /** The named fields, by default all, in mesh order. */
  async fields(names?: readonly string[], state?: Float64Array): Promise<Map<string, Float64Array>> {
    const { problem } = this.setup;
    const fields = names?.map((name) => findField(problem.model, name)) ?? problem.model.fields;
    const current = state ?? (await this.backend.read('state'));
    const peaks = fields.some(({ shown }) => shown === 'peak' || shown === 'onset')
      ? await this.backend.read('peaks')
      : new Float64Array();
    return new Map(fields.map((field) => [field.name, computeField(problem, field, current, peaks)]));
  }

  async probes(mark?: number): Promise<Sample['probes']> {
    const { probes, problem } = this.setup;
    const cells = [...probes.values()];
    if (cells.length === 0) return {};
    const state = (await this.backend.recording?.read(mark))?.cells ?? (await this.backend.readCells(cells));
    const fields = problem.model.fields.filter(({ shown }) => !shown);
    const columns = fields.map(({ of }) => mapState(problem.model, state, of, cells));
    const row = (index: number): Record<string, number> =>
      Object.fromEntries(fields.map(({ name }, i) => [name, columns[i][index]]));
    return Object.fromEntries([...probes.keys()].map((name, index) => [name, row(index)]));
  }

  async snapshot(): Promise<Snapshot> {
    const { backend, clock, totals, initial, solveSeconds, gauges } = this;
    const contents = {
      state: await backend.read('state'),
      fine: await backend.read('fine'),
      auxiliary: await backend.read('auxiliary'),
      ledger: await backend.read('ledger'),
      peaks: await backend.read('peaks'),
    };
    return { clock: { ...clock.state }, contents, totals, initial, solveSeconds, gauges };
  }

  async restore({ clock, contents, totals, initial, solveSeconds, gauges }: Snapshot): Promise<void> {
    const { mesh, model } = this.setup.problem;
    // The run that saved it may have kept fewer peaks, or more.
    const peaks = new Float64Array(peakFields(model).length * mesh.cellCount);
    peaks.set(contents.peaks.subarray(0, peaks.length));
    // A page may hold a snapshot from before there was an auxiliary state.
    const { auxiliary = new Float64Array() } = contents;
    await this.backend.write({ ...contents, auxiliary, peaks });
    this.clock.state = { ...clock };
    this.totals = totals;
    this.initial = initial;
    this.solveSeconds = solveSeconds;
    this.gauges = gauges;
    if (!gauges) await this.watch(this.time);
  }

  /** Goes back to the case's initial state. */
  async reset(): Promise<void> {
    const { problem, initialState, initialAuxiliary } = this.setup;
    const { model } = problem;
    const contents = {
      state: initialState,
      fine: new Float64Array(),
      auxiliary: initialAuxiliary,
      ledger: new Float64Array(ledgerEntries(problem) * model.conserved.length),
      peaks: new Float64Array(),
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
