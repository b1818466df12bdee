import type { Setup } from '../../case/setup.ts';
import { GpuEngine } from '../../engine/gpu/gpu.ts';
import { isScalar } from '../../equations/equation.ts';
import type { Range } from '../../render/ticks.ts';
import { extremes } from '../../run/fields.ts';
import { type Handover, handOver, takeOver } from '../../run/handover.ts';
import type { Run } from '../../run/run.ts';
import { TimeSeries } from '../../run/series.ts';
import { type Summary, summarise } from '../../run/summary.ts';
import { withSlack } from '../paint/painter.ts';
import type { Figures } from '../protocol.ts';
import { type Measure, measureOnDevice } from './device-figures.ts';
import type { Picture } from './picture.ts';

/** A run is saved again when its solving time has grown by this factor, or by so many seconds. */
const [SAVING_GROWTH, LONGEST_UNSAVED_SECONDS] = [3, 30];

/** A pane's run at one moment. */
export interface Kept {
  handover: Handover;
  series: Pick<TimeSeries, 'columns' | 'rows'>;
}

/** One run with its picture. */
export class Pane {
  run!: Run;
  series!: TimeSeries;
  picture: Picture;
  /** The same case set up to be steered, until a slider moves and it takes over. */
  standby?: Run;
  /** What to carry on from if the device is lost. */
  saved?: Kept;
  /** How far the present stroke of the brush has covered each cell. */
  readonly cover = new Map<number, number>();
  private onDevice?: Measure;
  private initial?: Figures['initial'];

  constructor(picture: Picture) {
    this.picture = picture;
  }

  get setup(): Setup {
    return this.run.setup;
  }

  /** Puts a run in place of the present one: at its start, or at a moment that was kept. */
  async adopt(run: Run, kept?: Kept): Promise<void> {
    this.run = run;
    this.series = new TimeSeries(run.setup);
    run.onSample = (sample) => this.series.add(sample);
    this.onDevice = undefined;
    await (kept ? this.restore(kept) : this.begin());
  }

  async keep(): Promise<Kept> {
    const { columns, rows } = this.series;
    return { handover: await handOver(this.run), series: { columns, rows: [...rows] } };
  }

  async restore(kept: Kept): Promise<void> {
    await takeOver(this.run, kept.handover);
    this.series.adopt(kept.series);
    this.saved = kept;
    this.picture.forget();
  }

  async reset(): Promise<void> {
    await this.run.reset();
    await this.begin();
  }

  /** For when the initial state has changed. */
  forgetStart(): void {
    this.initial = undefined;
    this.onDevice = undefined;
  }

  private async begin(): Promise<void> {
    this.saved = undefined;
    this.series.rows = [];
    this.picture.forget();
    if (this.run.due.sample) this.series.add(await this.run.sample());
  }

  /** While a GPU runs, its figures are reduced on the device. Otherwise they are those of the command line. */
  async measure(isRunning: boolean, isUntouched: boolean): Promise<Omit<Figures, 'position'>> {
    const { run, series, initial } = this;
    const { engine } = run.backend;
    const [quantity] = series.quantities.values();
    const lines = {
      probes: Object.fromEntries(series.fields.map((name) => [name, series.plotted(name)])),
      sections: quantity ? series.flows(quantity) : [],
      forces: series.forces(),
    };
    if (engine instanceof GpuEngine) await this.save(isRunning);
    if (engine instanceof GpuEngine && isRunning && initial) {
      const { outside, ...measures } = await engine.connection.guarded(async () => {
        this.onDevice ??= await measureOnDevice(engine, this.setup, boundsOf(initial));
        return this.onDevice(run.time);
      });
      return { summary: await summarise(run, measures), ...lines, outside, initial };
    }
    const summary = await summarise(run);
    this.initial ??= await this.initialRanges(isUntouched ? summary : undefined);
    return {
      summary,
      ...lines,
      outside: await this.countOutside(summary, boundsOf(this.initial)),
      initial: this.initial,
    };
  }

  private async initialRanges(atStart?: Summary): Promise<Figures['initial']> {
    const ranges = atStart
      ? Object.entries(atStart.fields)
      : [...(await this.run.fields(undefined, this.setup.initialState))].map(
          ([name, values]) => [name, extremes(values)] as const,
        );
    return Object.fromEntries(ranges.map(([name, { min, max }]) => [name, [min, max]]));
  }

  /** Saving reads the whole state back, so a run is saved ever more rarely. */
  private async save(isRunning: boolean): Promise<void> {
    const before = this.saved?.handover.snapshot.solveSeconds ?? 0;
    if (
      isRunning &&
      this.run.solveSeconds < before + Math.min(SAVING_GROWTH * before, LONGEST_UNSAVED_SECONDS)
    )
      return;
    this.saved = await this.keep();
  }

  private async countOutside({ fields }: Summary, bounds: Map<string, Range>): Promise<Figures['outside']> {
    const strayed = [...bounds].filter(
      ([name, [least, greatest]]) => fields[name].min < least || fields[name].max > greatest,
    );
    if (strayed.length === 0 || !isScalar(this.setup.problem.model)) return {};
    const values = await this.run.fields(strayed.map(([name]) => name));
    const counts = strayed.map(([name, [least, greatest]]) => [
      name,
      values.get(name)?.reduce((count, value) => count + Number(value < least || value > greatest), 0),
    ]);
    return Object.fromEntries(counts);
  }
}

function boundsOf(initial: Figures['initial']): Map<string, Range> {
  return new Map(Object.entries(initial).map(([name, range]) => [name, withSlack(range)]));
}
