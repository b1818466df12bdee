// Fields that change from frame to frame. Only the two frames round the current time are held.
import { call, constant } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import type { MeshFile } from './mesh-file.ts';
import type { Reading, SpatialField } from './reading.ts';
import type { Timeline } from './timeline.ts';

/** What holds tables of the current frames: a back end. */
interface Holder {
  reloadInputs(): void;
}

/**
 * Frames take turns in two slots, so the slots' weights are continuous functions of t alone. Only what the
 * slots hold depends on where a run is.
 */
export class FrameSeries {
  readonly timeline: Timeline;
  /** The weight of slot 0. */
  readonly weight: Expression;
  /** The interval that the slots hold. */
  interval = Number.NaN;
  /** How often they have been filled. */
  loads = 0;
  private readonly count: number;
  private readonly load: (index: number) => Promise<MeshFile>;
  private slots: { index: number; file: MeshFile; fields: SpatialField[] }[] = [];
  private readonly readings: Reading[] = [];

  constructor(count: number, timeline: Timeline, load: (index: number) => Promise<MeshFile>) {
    this.count = count;
    this.timeline = timeline;
    this.load = load;
    this.weight = {
      kind: 'data',
      varies: 'time',
      weighsFrames: true,
      at({ t }) {
        const { interval, share } = timeline.locate(t);
        return interval & 1 ? share : 1 - share;
      },
    };
  }

  expression(reading: Reading): Expression {
    const use = this.readings.push(reading) - 1;
    for (const { file, fields } of this.slots) fields.push(file.field(reading));
    const [even, odd] = [0, 1].map(
      (slot): Expression => ({
        kind: 'data',
        varies: 'space',
        at: (scope) => this.slots[slot].fields[use](scope),
      }),
    );
    return call('+', call('*', this.weight, even), call('*', call('-', constant(1), this.weight), odd));
  }

  /** Fills the slots for the steps that start at `time`. */
  async seek(time: number): Promise<void> {
    const { index, interval } = this.timeline.locate(time + this.timeline.slack);
    if (interval === this.interval) return;
    const slots = [];
    for (const wanted of interval & 1 ? [index + 1, index] : [index, index + 1]) {
      slots.push(this.slots.find((slot) => slot.index === wanted) ?? (await this.open(wanted)));
    }
    [this.slots, this.interval] = [slots, interval];
    this.loads++;
  }

  /** Reads every frame that a run to `end` will need, so that a missing file or array stops it at the start. */
  async check(end: number): Promise<void> {
    const [first, last] = [0, end - this.timeline.slack].map((time) => this.timeline.locate(time).interval);
    const count = this.count - 1;
    const needed = new Set<number>();
    for (let interval = first; interval <= Math.min(last, first + count); interval++) {
      const index = ((interval % count) + count) % count;
      needed.add(index).add(index + 1);
    }
    for (const index of needed) if (!this.slots.some((slot) => slot.index === index)) await this.open(index);
  }

  private async open(index: number): Promise<FrameSeries['slots'][number]> {
    const file = await this.load(index);
    return { index, file, fields: this.readings.map((reading) => file.field(reading)) };
  }
}

/** All of a case's series. Runs that share them take turns, each with the frames for its own time. */
export class Frames {
  readonly series: FrameSeries[] = [];
  /** What each back end's tables were last filled from. */
  private readonly held = new WeakMap<Holder, string>();
  private queue: Promise<unknown> = Promise.resolve();

  get revision(): number {
    return this.series.reduce((sum, { loads }) => sum + loads, 0);
  }

  async check(end: number): Promise<void> {
    for (const series of this.series) await series.check(end);
  }

  /** Takes a batch of steps from `time` towards `stop`, but not past the next frame. */
  advance(holder: Holder, time: number, stop: number, step: (stop: number) => Promise<void>): Promise<void> {
    const turn = this.queue.then(async () => {
      for (const series of this.series) await series.seek(time);
      const intervals = this.series.map(({ interval }) => interval).join();
      if (this.held.get(holder) !== intervals) holder.reloadInputs();
      this.held.set(holder, intervals);
      const stops = this.series.map(({ timeline }) => {
        const next = timeline.next(time);
        return next < stop - timeline.slack / 4 ? next : stop;
      });
      await step(Math.min(...stops));
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }
}
