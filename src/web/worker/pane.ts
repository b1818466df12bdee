import type { Setup } from '../../case/setup.ts';
import { GpuEngine } from '../../engine/gpu/gpu.ts';
import { cellLocator } from '../../mesh/locate.ts';
import type { Backend } from '../../methods/backend.ts';
import type { Range } from '../../render/ticks.ts';
import { findField } from '../../run/fields.ts';
import { type Limits, Run, type Snapshot } from '../../run/run.ts';
import { TimeSeries } from '../../run/series.ts';
import { type Summary, summarise } from '../../run/summary.ts';
import { GpuPainter } from '../paint/gpu-painter.ts';
import { type Painter, withSlack } from '../paint/painter.ts';
import type { Figures, Look, Point, Position, Subject } from '../protocol.ts';
import { type Measure, measureOnDevice } from './device-figures.ts';

/** A run is saved again when its solving time has grown by this factor, or by so many seconds. */
const [SAVING_GROWTH, LONGEST_UNSAVED_SECONDS] = [3, 30];

/** One run with its picture. */
export class Pane {
  readonly setup: Setup;
  run!: Run;
  series: TimeSeries;
  private painter!: Painter;
  /** What to carry on from if the device is lost. */
  private saved?: { snapshot: Snapshot; rows: number };
  private onDevice?: Measure;
  private bounds?: Map<string, Range>;
  private difference = new Map<string, Float64Array>();
  private locator?: (x: number, y: number) => number;
  /** Says what the painter holds, and what `exact` holds, so that neither is worked out twice. */
  private showing = '';
  private exact?: { key: string; values?: Float64Array };

  constructor(setup: Setup) {
    this.setup = setup;
    this.series = new TimeSeries(setup);
  }

  /** Starts, or starts again after a lost device. A run on the CPU outlives the device that drew it. */
  async start(backend: () => Promise<Backend>, painter: () => Painter | Promise<Painter>): Promise<void> {
    if (!this.run || this.run.backend.name === 'gpu') {
      this.run = await Run.start(this.setup, backend, this.saved?.snapshot);
      this.onDevice = undefined;
      this.run.onSample = (sample) => this.series.add(sample);
      this.series.rows.length = this.saved?.rows ?? 0;
      await this.record();
    }
    this.painter = await painter();
    this.showing = '';
  }

  get position(): Position {
    const { time, steps, solveSeconds, finished } = this.run;
    return { time, steps, seconds: solveSeconds, finished };
  }

  advance(limits: Limits): Promise<void> {
    return this.run.advance(limits);
  }

  private async record(): Promise<void> {
    const { run, series } = this;
    if (run.due.sample) series.add(await run.sample());
  }

  async reset(): Promise<Position> {
    this.saved = undefined;
    this.series = new TimeSeries(this.setup);
    await this.run.reset();
    await this.record();
    return this.position;
  }

  /** While a GPU runs, its figures are reduced on the device. Otherwise they are those of the command line. */
  async measure(isRunning: boolean): Promise<Figures> {
    const { run, series, bounds } = this;
    const { engine } = run.backend;
    const probes = Object.fromEntries(series.fields.map((name) => [name, series.plotted(name)]));
    if (engine instanceof GpuEngine) await this.save(isRunning);
    if (engine instanceof GpuEngine && isRunning && bounds) {
      const { outside, ...measures } = await engine.connection.guarded(async () => {
        this.onDevice ??= await measureOnDevice(engine, this.setup, bounds);
        return this.onDevice(run.time);
      });
      return { position: this.position, summary: await summarise(run, measures), probes, outside };
    }
    const summary = await summarise(run);
    this.bounds ??= new Map(
      Object.entries(summary.fields).map(([name, { min, max }]) => [name, withSlack([min, max])]),
    );
    return {
      position: this.position,
      summary,
      probes,
      outside: await this.countOutside(summary, this.bounds),
    };
  }

  /** Saving reads the whole state back, so a run is saved ever more rarely. */
  private async save(isRunning: boolean): Promise<void> {
    const { run, saved } = this;
    const before = saved?.snapshot.solveSeconds ?? 0;
    if (isRunning && run.solveSeconds < before + Math.min(SAVING_GROWTH * before, LONGEST_UNSAVED_SECONDS))
      return;
    this.saved = { snapshot: await run.snapshot(), rows: this.series.rows.length };
  }

  private async countOutside({ fields }: Summary, bounds: Map<string, Range>): Promise<Figures['outside']> {
    const strayed = [...bounds].filter(
      ([name, [least, greatest]]) => fields[name].min < least || fields[name].max > greatest,
    );
    if (strayed.length === 0) return {};
    const values = await this.run.fields(strayed.map(([name]) => name));
    const counts = strayed.map(([name, [least, greatest]]) => [
      name,
      values.get(name)?.reduce((count, value) => count + Number(value < least || value > greatest), 0),
    ]);
    return Object.fromEntries(counts);
  }

  holdDifference(fields: Map<string, Float64Array>): void {
    this.difference = fields;
    this.showing = '';
  }

  async paint(look: Look): Promise<{ picture: ImageBitmap; position: Position }> {
    await this.show(look);
    return { picture: await this.painter.paint(look), position: this.position };
  }

  /** What the picture shows at these points; null off the mesh. */
  async sample(subject: Subject, points: Point[]): Promise<(number | null)[]> {
    await this.show(subject);
    const cells = this.locate(points);
    const values = await this.painter.read(cells.map((cell) => Math.max(0, cell)));
    return cells.map((cell, i) => (cell < 0 || Number.isNaN(values[i]) ? null : values[i]));
  }

  sampleExact(field: string, points: Point[]): (number | null)[] {
    const values = this.exactValues(field);
    return this.locate(points).map((cell) => values?.[cell] ?? null);
  }

  private locate(points: Point[]): number[] {
    this.locator ??= cellLocator(this.setup.problem.mesh);
    const { locator } = this;
    return points.map(([x, y]) => locator(x, y));
  }

  private async show({ field, quantity }: Subject): Promise<void> {
    const { painter, run } = this;
    const { model, mesh } = this.setup.problem;
    const key = `${field} ${quantity} ${run.time}`;
    if (key === this.showing) return;
    const exact = quantity === 'error' ? this.exactValues(field) : undefined;
    if (quantity === 'difference') {
      painter.show(this.difference.get(field) ?? new Float64Array(mesh.cellCount).fill(Number.NaN));
    } else if (painter instanceof GpuPainter && run.backend.engine instanceof GpuEngine) {
      await painter.showField(run.backend.engine, model, findField(model, field), exact);
    } else {
      const values = await this.field(field);
      painter.show(exact ? values.map((value, cell) => value - exact[cell]) : values);
    }
    this.showing = key;
  }

  private async field(name: string): Promise<Float64Array> {
    return (await this.run.fields([name])).get(name) as Float64Array;
  }

  private exactValues(field: string): Float64Array | undefined {
    const { time } = this.run;
    const key = `${field} ${time}`;
    if (this.exact?.key !== key) this.exact = { key, values: this.setup.exact.get(field)?.(time) };
    return this.exact.values;
  }
}
