import { Engine, type Region } from '../engine.ts';
import { aligned, asFloats, type Method, type Table } from '../method.ts';
import { MONITOR, Program } from '../program.ts';
import { type Batch, fitsBefore, MOST_STEPS_IN_BATCH, type Progress, type Step } from '../stepping.ts';
import { Bindings } from './bindings.ts';
import { Connection, type Slice, USAGE } from './connection.ts';
import { DeviceClock } from './device-clock.ts';
import { checkLimits, limitsFor } from './limits.ts';
import { compileLaunches, type Dispatch, type Resident } from './pipelines.ts';

/** An adapter to get a device from, or a device that the caller also draws with and will destroy. */
export type GpuSource = { name: string; software: boolean } & (
  | { adapter: GPUAdapter }
  | { device: GPUDevice }
);

/** From this size on, a software adapter gets each launch on its own, to stay clear of the watchdog. */
const SIZE_FOR_SPLIT_SUBMISSIONS = 1 << 20;

/** A method on WebGPU. The state stays on the device; a batch of steps costs one small read-back. */
export class GpuEngine extends Engine implements Resident {
  readonly name = 'gpu';
  readonly adapter: string;
  readonly software: boolean;
  readonly connection: Connection;
  readonly bindings: Bindings;
  readonly buffers: GPUBuffer[];
  readonly stages: GPUBuffer;
  private readonly ownsDevice: boolean;
  /** Words from one `Stage` to the next: uniform bindings start on multiples of 256 bytes. */
  private readonly stagePitch: number;
  private readonly monitorSlice: Slice;
  private stage: Dispatch[] = [];
  private refresh: Dispatch[] = [];
  private clock?: DeviceClock;
  /** The steps after an early end of a batch are dispatched all the same, so the next batch is shorter. */
  private usefulSteps = MOST_STEPS_IN_BATCH;

  static async create(method: Method, source: GpuSource): Promise<GpuEngine> {
    const program = new Program(method);
    const bindings = new Bindings(program);
    checkLimits(
      program,
      bindings,
      'device' in source ? source.device.limits : source.adapter.limits,
      source.name,
    );
    const device =
      'device' in source
        ? source.device
        : await source.adapter.requestDevice({ requiredLimits: limitsFor(source.adapter) });
    const connection = new Connection(device);
    try {
      return await connection.guarded(() => new GpuEngine(program, bindings, connection, source).compile());
    } catch (error) {
      if ('adapter' in source) device.destroy();
      throw error;
    }
  }

  private constructor(program: Program, bindings: Bindings, connection: Connection, source: GpuSource) {
    super(program);
    this.adapter = source.name;
    this.software = source.software;
    this.ownsDevice = 'adapter' in source;
    this.connection = connection;
    this.bindings = bindings;
    this.stagePitch = aligned(program.stageWords);
    const stageWords = MOST_STEPS_IN_BATCH * program.method.stepping.stages.length * this.stagePitch;
    this.stages = connection.buffer('stages', stageWords, USAGE.storage | USAGE.uniform);
    this.buffers = bindings.buffers.map((names, buffer) =>
      connection.buffer(names.join(), bindings.wordsIn(buffer), USAGE.storage),
    );
    this.monitorSlice = this.sliceOf('monitor', 0, MONITOR.words);
    this.fillTables(() => true);
  }

  private async compile(): Promise<this> {
    const { connection, program, bindings, stages } = this;
    const { launches } = bindings;
    const dispatches = await compileLaunches(this, launches);
    [this.refresh, this.stage] = [bindings.refresh, bindings.stage].map((list) =>
      list.map((launch) => dispatches[launches.indexOf(launch)]),
    );
    const shared = { stages, monitor: this.monitorSlice.buffer };
    if (program.method.stepping.adaptive)
      this.clock = await DeviceClock.create(connection, program, shared, this.stagePitch);
    return this;
  }

  private sliceOf(name: string, from: number, words: number): Slice {
    const { buffer, firstWord } = this.bindings.placeOf(name);
    return { buffer: this.buffers[buffer], firstWord: firstWord + from, words };
  }

  private slicesOf(regions: Region[]): Slice[] {
    return regions.map(({ field, firstWord, rows, pitch }) => this.sliceOf(field, firstWord, rows * pitch));
  }

  private fillTables(isWanted: (table: Table) => boolean | undefined): void {
    for (const [name, table] of Object.entries(this.program.method.tables)) {
      if (!isWanted(table)) continue;
      const { buffer, firstWord } = this.sliceOf(name, 0, table.words);
      const words = new Uint32Array(table.words);
      table.fill(words);
      this.connection.upload(buffer, firstWord, words);
    }
  }

  advance(batch: Batch): Promise<Progress> {
    return this.connection.guarded(async () => {
      this.connection.upload(this.monitorSlice.buffer, 0, new Uint32Array(MONITOR.words));
      const progress = await (this.clock
        ? this.advanceAdaptively(batch, this.clock)
        : this.advanceEvenly(batch));
      this.copy ^= progress.taken.length & 1;
      return progress;
    });
  }

  /** With a fixed step the host schedules the whole batch. */
  private async advanceEvenly(batch: Batch): Promise<Progress> {
    const { time, dt, steps, stop } = batch;
    const times = [time];
    for (let t = time + dt; times.length < steps && fitsBefore(t, dt, stop); t += dt) times.push(t);
    this.schedule(times, batch);
    this.submit(times.map((_, slot) => slot));
    const [monitor] = await this.connection.download([this.monitorSlice]);
    const failed = monitor[MONITOR.failedStep];
    return {
      taken: new Array<number>(failed ? failed - 1 : times.length).fill(dt),
      proposal: this.program.method.stepping.longest,
      refused: failed ? { dt, cell: monitor[MONITOR.failedCell] - 1 } : undefined,
      adjustments: monitor[MONITOR.adjustments],
    };
  }

  /** The host schedules the first step, and the device's clock the others, in the same slot. */
  private async advanceAdaptively(batch: Batch, clock: DeviceClock): Promise<Progress> {
    const steps = Math.max(
      1,
      Math.min(batch.steps, this.usefulSteps, Math.floor((batch.stop - batch.time) / batch.dt)) || 1,
    );
    this.schedule([batch.time], batch);
    clock.wind({ ...batch, steps });
    this.submit(new Array<number>(steps).fill(0));
    const [monitor, words] = await this.connection.download([this.monitorSlice, clock.slice]);
    const failed = monitor[MONITOR.failedCell];
    const progress = clock.interpret(words, batch, failed ? failed - 1 : undefined);
    const taken = progress.taken.length;
    this.usefulSteps = taken < steps / 2 ? 2 * taken + 2 : Math.max(this.usefulSteps, 2 * taken);
    return progress;
  }

  /** Fills one slot of stages for each step that starts at one of these times. */
  private schedule(times: number[], first: Omit<Step, 'time'>): void {
    const count = this.program.method.stepping.stages.length;
    const words = new Uint32Array(times.length * count * this.stagePitch);
    times.forEach((time, slot) => {
      const step = {
        time,
        dt: first.dt,
        count: first.count + slot,
        start: this.copy ^ (slot & 1),
        number: slot + 1,
      };
      this.program.writeStages(step, (index) => words.subarray((slot * count + index) * this.stagePitch));
    });
    this.connection.upload(this.stages, 0, words);
  }

  /** Queues one step for each of these slots. */
  private submit(slots: number[]): void {
    const { stages } = this.program.method.stepping;
    const { clock } = this;
    const commands = slots.flatMap((slot): Command[] => [
      ...stages.flatMap((_, index) => {
        const offset = 4 * (slot * stages.length + index) * this.stagePitch;
        return this.stage.map(
          (dispatch): Command =>
            (encoder) =>
              dispatch(encoder, offset),
        );
      }),
      ...(clock ? [(encoder: GPUComputePassEncoder) => clock.dispatch(encoder)] : []),
    ]);
    if (this.program.extent.size < SIZE_FOR_SPLIT_SUBMISSIONS || !this.software) this.run(commands);
    else for (const command of commands) this.run([command]);
  }

  private run(commands: Command[]): void {
    const { device } = this.connection;
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    for (const command of commands) command(pass);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  protected writeRegions(regions: [Region, Float32Array<ArrayBuffer>][]): Promise<void> {
    return this.connection.guarded(async () => {
      for (const [region, words] of regions) {
        const [{ buffer, firstWord }] = this.slicesOf([region]);
        this.connection.upload(buffer, firstWord, words);
      }
      this.connection.upload(this.monitorSlice.buffer, 0, new Uint32Array(MONITOR.words));
      this.schedule([0], { dt: 0, count: 0 });
      this.run(this.refresh.map((dispatch) => (encoder) => dispatch(encoder, 0)));
      await this.connection.download([this.monitorSlice]);
    });
  }

  protected async readRegions(regions: Region[]): Promise<Float32Array[]> {
    return (await this.connection.download(this.slicesOf(regions))).map(asFloats);
  }

  protected clearRegions(regions: Region[]): void {
    const { device } = this.connection;
    const encoder = device.createCommandEncoder();
    for (const { buffer, firstWord, words } of this.slicesOf(regions))
      encoder.clearBuffer(buffer, 4 * firstWord, 4 * words);
    device.queue.submit([encoder.finish()]);
  }

  reloadTables(): void {
    this.fillTables(({ isReloaded }) => isReloaded);
  }

  dispose(): void {
    for (const buffer of [...this.buffers, this.stages]) buffer.destroy();
    this.clock?.dispose();
    if (this.ownsDevice) this.connection.device.destroy();
  }
}

type Command = (encoder: GPUComputePassEncoder) => void;
