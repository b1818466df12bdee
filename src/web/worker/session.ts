import { override } from '../../case/overrides.ts';
import { type Setup, setUp } from '../../case/setup.ts';
import { finiteRange, type Range } from '../../render/ticks.ts';
import { paintInto, type Stroke } from '../../run/brush.ts';
import type { Run } from '../../run/run.ts';
import type { Description, Figures, Machine, Order, Position, Revision } from '../protocol.ts';
import { describe } from './describe.ts';
import { announce, reportProgress } from './news.ts';
import { Pane } from './pane.ts';
import { caseOf } from './source.ts';
import { bytesIn, type Moment, Timeline } from './timeline.ts';
import { Workshop } from './workshop.ts';

/** After so many lost devices the session gives up on WebGPU. */
const MOST_LOSSES = 3;

/** One for each pane. */
export async function setUpPanes(
  order: Order,
  domain?: Setup['domain'],
  isSteered = false,
): Promise<Setup[]> {
  const file = caseOf(order);
  const first = await setUp(file, domain, isSteered);
  if (!order.compare) return [first];
  return [first, await setUp(override(file, { scheme: order.compare }), first.domain, isSteered)];
}

/** One case in one or two panes, with the device that they share. */
export class Session {
  readonly panes: Pane[];
  order: Order;
  workshop: Workshop;
  /** Whether the panes' runs follow the sliders. */
  isSteered = false;
  private isAltered = false;
  private timeline!: Timeline;
  private losses = 0;

  static async open(order: Order): Promise<Session> {
    const setups = await setUpPanes(order);
    reportProgress('Compiling the shaders');
    return Workshop.open(order, async (workshop) => {
      const panes: Pane[] = [];
      for (const setup of setups) {
        const run = await workshop.run(setup);
        panes.push(new Pane(await workshop.picture(setup)));
        await panes.at(-1)?.adopt(run);
      }
      return new Session({ ...order, mostCells: undefined }, workshop, panes);
    });
  }

  private constructor(order: Order, workshop: Workshop, panes: Pane[]) {
    this.order = order;
    this.workshop = workshop;
    this.panes = panes;
    this.beginHistory();
  }

  get run(): Run {
    return this.panes[0].run;
  }

  get bytesInMoment(): number {
    return this.panes.reduce((sum, { setup }) => sum + bytesIn(setup.problem), 0);
  }

  private beginHistory(): void {
    this.timeline = new Timeline(this.run.setup.schedule.end, this.bytesInMoment);
    this.isAltered = false;
  }

  /** Does some work; if the device is lost before or during it, does it from the last saved state. */
  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        if (this.workshop.device?.isLost) await this.recover();
        return await work();
      } catch (error) {
        if (!(await this.workshop.device?.provesLost())) throw error;
      }
    }
  }

  each<Result>(work: (pane: Pane) => Promise<Result>): Promise<Result[]> {
    return this.use(async () => {
      const results: Result[] = [];
      for (const pane of this.panes) results.push(await work(pane));
      return results;
    });
  }

  private async recover(): Promise<void> {
    const { backend } = this.order;
    const withoutGpu: Order = { ...this.order, webgpu: false, backend: backend === 'gpu' ? 'simd' : backend };
    const restart = (): Promise<void> =>
      Workshop.open(this.order, async (workshop) => {
        this.workshop = workshop;
        for (const pane of this.panes) {
          pane.picture = await workshop.picture(pane.setup);
          // A run on the CPU outlives the device that drew it.
          if (pane.run.backend.name !== 'gpu') continue;
          pane.standby = undefined;
          await pane.adopt(await workshop.run(pane.setup), pane.saved);
        }
      });
    if (++this.losses >= MOST_LOSSES) this.order = withoutGpu;
    await restart().catch(() => {
      this.order = withoutGpu;
      return restart();
    });
    const { machine } = this;
    const { time, steps } = this.run;
    const where = this.workshop.device ? 'with a new device' : `on ${machine.backend}, without WebGPU`;
    const message = `The GPU device was lost. The run carries on ${where}, from the last saved state: t = ${Number(time.toPrecision(5))}, step ${steps}.`;
    announce({ type: 'recovered', message, machine });
  }

  get positions(): Position[] {
    const { isAltered, timeline } = this;
    return this.panes.map(({ run: { time, steps, solveSeconds, finished } }) => ({
      time,
      steps,
      seconds: solveSeconds,
      finished,
      isAltered,
      keptUntil: Math.max(time, timeline.latest),
    }));
  }

  async measure(isRunning: boolean): Promise<Figures[]> {
    const figures = await this.each((pane) =>
      pane.measure(isRunning, pane.run.steps === 0 && !this.isAltered),
    );
    return this.positions.map((position, pane) => ({ ...figures[pane], position }));
  }

  /** Steps for about so many seconds, and stops once past a time. Neither changes the steps taken. */
  async advance(seconds: number, notBeyond: number): Promise<Position[]> {
    const deadline = performance.now() + 1000 * seconds;
    do {
      const [behind, ahead] = this.panes.map(({ run }) => run).sort((a, b) => a.time - b.time);
      const { time, finished, clock } = behind;
      if (finished || time > notBeyond) break;
      const until = Math.min(notBeyond, await this.leaveMoment());
      // Two panes take turns, and each gets only a few steps ahead of the other.
      const turn = ahead ? (ahead.time - time) / clock.state.dt + 4 : Number.POSITIVE_INFINITY;
      const steps = clock.state.dt > 0 ? Math.ceil(Math.min(turn, (until - time) / clock.state.dt)) : 1;
      await behind.advance({ steps: Math.max(1, steps), seconds: (deadline - performance.now()) / 1000 });
    } while (performance.now() < deadline);
    this.timeline.seconds -= Math.max(0, deadline - performance.now()) / 1000;
    return this.positions;
  }

  /** One step of the first pane; the second keeps up. */
  async step(): Promise<Position[]> {
    const [first, second] = this.panes.map(({ run }) => run);
    if (!first.finished) await this.leaveMoment();
    await first.advance({ steps: 1 });
    while (second && second.time < first.time) await second.advance({ steps: 1 });
    return this.positions;
  }

  /** Comes before stepping on. Returns the time at which the timeline wants its next moment. */
  private async leaveMoment(): Promise<number> {
    const { timeline, run } = this;
    timeline.dropAfter(run.time);
    if (run.time >= timeline.next(run.solveSeconds)) await timeline.add(() => this.moment());
    return timeline.next(run.solveSeconds);
  }

  async reset(): Promise<Position[]> {
    for (const pane of this.panes) {
      if (this.isSteered && pane.setup.sliders.some(({ uses }) => uses.has('start'))) {
        Object.assign(pane.setup, pane.setup.sampleStart());
        pane.forgetStart();
      }
      await pane.reset();
    }
    this.beginHistory();
    return this.positions;
  }

  private get settings(): string {
    return this.run.setup.sliders.map(({ value }) => value).join();
  }

  async moment(): Promise<Moment> {
    const panes = [];
    for (const pane of this.panes) panes.push(await pane.keep());
    return { time: this.run.time, panes, isAltered: this.isAltered, settings: this.settings };
  }

  async goTo({ panes, isAltered, settings }: Moment): Promise<void> {
    for (const [index, pane] of this.panes.entries()) await pane.restore(panes[index]);
    this.isAltered = isAltered || settings !== this.settings;
  }

  /** The times on the timeline, to which the present is added. */
  async moments(): Promise<number[]> {
    const { timeline } = this;
    if (this.run.time > timeline.latest) await timeline.add(() => this.moment());
    return timeline.moments.map(({ time }) => time);
  }

  async seek(time: number): Promise<Position[]> {
    await this.moments();
    const moment = this.timeline.nearest(time);
    if (moment && moment.time !== this.run.time) await this.goTo(moment);
    return this.positions;
  }

  /** Notes that the run has been changed as it stands. With `byHand`, even its start no longer follows from the case. */
  touch(byHand: boolean): void {
    this.isAltered ||= byHand || this.run.steps > 0;
    this.timeline.dropFrom(this.run.time);
    for (const { picture } of this.panes) picture.forget();
  }

  async brush(stroke: Stroke, isNew: boolean): Promise<void> {
    for (const { run, cover } of this.panes) {
      if (isNew) cover.clear();
      await paintInto(run, stroke, cover);
    }
    this.touch(true);
  }

  /** Sets the case up again from another text. If that fails, nothing has changed. */
  async revise(text: string, carriesOn: boolean, keepsMesh = true): Promise<Revision> {
    const order = { ...this.order, source: { ...this.order.source, text } };
    const setups = await setUpPanes(order, keepsMesh ? this.run.setup.domain : undefined);
    const runs: Run[] = [];
    for (const setup of setups) runs.push(await this.workshop.run(setup));
    for (const [index, pane] of this.panes.entries()) {
      const [old, kept] = [[pane.run, pane.standby], carriesOn ? await pane.keep() : undefined];
      if (!keepsMesh) pane.picture = await this.workshop.picture(setups[index]);
      pane.standby = undefined;
      if (!carriesOn) pane.forgetStart();
      await pane.adopt(runs[index], kept);
      for (const run of old) run?.dispose();
    }
    this.order = order;
    this.isSteered = false;
    if (!carriesOn) this.beginHistory();
    return { description: this.describe(), hasRestarted: !carriesOn };
  }

  /** Keeps what a cross-check of each pane has found, and gives its range by field. */
  holdDifferences(differences: Map<string, Float64Array>[]): Record<string, Range> {
    for (const [index, { picture }] of this.panes.entries()) picture.holdDifference(differences[index]);
    const rangeOf = (name: string): Range =>
      finiteRange(differences.flatMap((fields) => finiteRange(fields.get(name) ?? [])));
    return Object.fromEntries([...differences[0].keys()].map((name) => [name, rangeOf(name)]));
  }

  private get machine(): Machine {
    const { name, adapter, software = false } = this.run.backend;
    return { backend: name, adapter, software, drawnBy: this.workshop.device ? 'WebGPU' : 'CPU' };
  }

  describe(): Description {
    return describe(
      this.panes.map(({ run }) => run),
      this.machine,
    );
  }
}
