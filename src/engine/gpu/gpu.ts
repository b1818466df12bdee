import type { Backend, Contents, Problem } from '../../methods/backend.ts';
import { KernelBackend } from '../../methods/muscl/kernel-backend.ts';
import { aligned, type Region, unpack, wordsIn } from '../../methods/muscl/layout.ts';
import { asFloats, BUFFERS, type BufferName, MONITOR, Program } from '../../methods/muscl/program.ts';
import { type Batch, fitsBefore, MOST_STEPS_IN_BATCH, type Progress, type Step } from '../stepping.ts';
import { Connection, type Slice, USAGE } from './connection.ts';
import { DeviceClock } from './device-clock.ts';
import { checkLimits, limitsFor } from './limits.ts';
import { compilePasses, type Dispatch } from './pipelines.ts';

/** An adapter to get a device from, or a device that the caller also draws with and will destroy. */
export type GpuSource = { name: string; software: boolean } & (
  | { adapter: GPUAdapter }
  | { device: GPUDevice }
);

/** From this size on, a software adapter gets each pass on its own, to stay clear of the watchdog. */
const CELLS_FOR_SPLIT_SUBMISSIONS = 1 << 20;

/** The shaders on WebGPU. The state stays on the device; a batch of steps costs one small read-back. */
export class GpuBackend extends KernelBackend implements Backend {
  readonly name = 'gpu';
  readonly adapter: string;
  readonly software: boolean;
  readonly connection: Connection;
  readonly buffers: Record<BufferName | 'stages', GPUBuffer>;
  private readonly ownsDevice: boolean;
  /** Words from one `Stage` to the next: uniform bindings start on multiples of 256 bytes. */
  private readonly stagePitch: number;
  private passes: Dispatch[] = [];
  private refresh!: Dispatch;
  private clock?: DeviceClock;
  /** The steps after an early end of a batch are dispatched all the same, so the next batch is shorter. */
  private usefulSteps = MOST_STEPS_IN_BATCH;

  static async create(problem: Problem, source: GpuSource): Promise<GpuBackend> {
    const program = new Program(problem);
    checkLimits(program, 'device' in source ? source.device.limits : source.adapter.limits, source.name);
    const device =
      'device' in source
        ? source.device
        : await source.adapter.requestDevice({ requiredLimits: limitsFor(source.adapter) });
    const connection = new Connection(device);
    try {
      return await connection.guarded(() => new GpuBackend(program, connection, source).compile());
    } catch (error) {
      if ('adapter' in source) device.destroy();
      throw error;
    }
  }

  private constructor(program: Program, connection: Connection, source: GpuSource) {
    super(program);
    this.adapter = source.name;
    this.software = source.software;
    this.ownsDevice = 'adapter' in source;
    this.connection = connection;
    this.stagePitch = aligned(program.stageWords);
    const stageWords = MOST_STEPS_IN_BATCH * program.problem.stepping.stages.length * this.stagePitch;
    const storage = BUFFERS.map((name) => [
      name,
      connection.buffer(name, program.buffers[name].words, USAGE.storage),
    ]);
    this.buffers = {
      ...Object.fromEntries(storage),
      stages: connection.buffer('stages', stageWords, USAGE.storage | USAGE.uniform),
    };
    if (program.layout.stateIsValues) this.buffers.values = this.buffers.state;
    this.fillTables(BUFFERS);
  }

  private async compile(): Promise<this> {
    const { connection, program, buffers } = this;
    [this.refresh, ...this.passes] = await compilePasses(
      connection,
      program,
      [program.refresh, ...program.passes],
      buffers,
    );
    if (program.problem.stepping.adaptive)
      this.clock = await DeviceClock.create(connection, program, buffers, this.stagePitch);
    return this;
  }

  private fillTables(names: readonly BufferName[]): void {
    for (const name of names) {
      const { words, fill } = this.program.buffers[name];
      if (!fill) continue;
      const table = new Uint32Array(words);
      fill(table);
      this.connection.upload(this.buffers[name], 0, table);
    }
  }

  advance(batch: Batch): Promise<Progress> {
    return this.connection.guarded(async () => {
      this.connection.upload(this.buffers.monitor, 0, new Uint32Array(MONITOR.words));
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
      proposal: this.program.problem.stepping.longest,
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

  private get monitorSlice(): Slice {
    return { buffer: this.buffers.monitor, firstWord: 0, words: MONITOR.words };
  }

  /** Fills one slot of stages for each step that starts at one of these times. */
  private schedule(times: number[], first: Omit<Step, 'time'>): void {
    const count = this.program.problem.stepping.stages.length;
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
    this.connection.upload(this.buffers.stages, 0, words);
  }

  /** Queues one step for each of these slots. */
  private submit(slots: number[]): void {
    const { stages } = this.program.problem.stepping;
    const { clock } = this;
    const commands = slots.flatMap((slot): Command[] => [
      ...stages.flatMap((_, index) => {
        const offset = 4 * (slot * stages.length + index) * this.stagePitch;
        return this.passes.map(
          (pass): Command =>
            (encoder) =>
              pass(encoder, offset),
        );
      }),
      ...(clock ? [(encoder: GPUComputePassEncoder) => clock.dispatch(encoder)] : []),
    ]);
    if (this.program.layout.cells < CELLS_FOR_SPLIT_SUBMISSIONS || !this.software) this.run(commands);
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

  write(contents: Contents): Promise<void> {
    return this.connection.guarded(async () => {
      this.store(contents);
      this.schedule([0], { dt: 0, count: 0 });
      this.run([(encoder) => this.refresh(encoder, 0)]);
      await this.connection.download([this.monitorSlice]);
    });
  }

  protected writeRegion({ buffer, firstWord }: Region, words: Float32Array<ArrayBuffer>): void {
    this.connection.upload(this.buffers[buffer], firstWord, words);
  }

  protected async readRegions(regions: Region[]): Promise<Float64Array> {
    const slices = regions.map((region) => ({
      ...region,
      buffer: this.buffers[region.buffer],
      words: wordsIn(region),
    }));
    const copies = await this.connection.download(slices);
    return unpack(regions, (_, index) => asFloats(copies[index]));
  }

  clearLedger(): void {
    const { device } = this.connection;
    const encoder = device.createCommandEncoder();
    for (const region of this.program.layout.regions('ledger', this.copy)) {
      encoder.clearBuffer(this.buffers.state, 4 * region.firstWord, 4 * wordsIn(region));
    }
    device.queue.submit([encoder.finish()]);
  }

  reloadInputs(): void {
    this.fillTables(['cellTables', 'edgeTables']);
  }

  dispose(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
    this.clock?.dispose();
    if (this.ownsDevice) this.connection.device.destroy();
  }
}

type Command = (encoder: GPUComputePassEncoder) => void;
