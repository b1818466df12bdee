import { Engine, type Region } from '../engine.ts';
import { aligned, asFloats, type Method, type Table, type Tally } from '../method.ts';
import { MONITOR, Program } from '../program.ts';
import {
  type Batch,
  fitsBefore,
  halvesOf,
  type Progress,
  type Step,
  type Substep,
  WHOLE_STEP,
} from '../stepping.ts';
import { Allowances } from './allowances.ts';
import { Bindings, CUT_SHORT, type Launch, type Sequence } from './bindings.ts';
import { Connection, type Slice, USAGE } from './connection.ts';
import { DeviceClock, MOST_STEPS_IN_BATCH } from './device-clock.ts';
import { checkLimits, limitsFor } from './limits.ts';
import { compileLaunches, type Dispatch, type Resident } from './pipelines.ts';
import { Recorder } from './recorder.ts';

/** An adapter to get a device from, or a device that the caller also draws with and will destroy. */
export type GpuSource = { name: string; software: boolean } & (
  | { adapter: GPUAdapter }
  | { device: GPUDevice }
);

/** From this size on, a software adapter gets each launch on its own, to stay clear of the watchdog. */
const SIZE_FOR_SPLIT_SUBMISSIONS = 1 << 20;

/** The host takes some milliseconds to record this many, and the device should not wait for more. */
const DISPATCHES_IN_BURST = 2048;
const MOST_DISPATCHES = 16 * DISPATCHES_IN_BURST;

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
  /** What each step queues, and what follows a write. */
  private step: Command[] = [];
  private refresh: Command[] = [];
  private readonly allowances: Allowances;
  private readonly dispatches = new Map<Launch, Dispatch>();
  private clock!: DeviceClock;
  private recorder?: Recorder;
  /** Of the last batch: the tally at its end, then those at the marks that it reached. */
  private tallies: Tally[] = [];
  /** What has been read since the fields last changed, so that nothing crosses twice. */
  private readonly fetched = new Map<string, Float32Array>();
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
    const stageWords = program.slots.length * this.stagePitch;
    this.stages = connection.buffer('stages', stageWords, USAGE.storage | USAGE.uniform);
    this.buffers = bindings.buffers.map((names, buffer) =>
      connection.buffer(names.join(), bindings.wordsIn(buffer), USAGE.storage),
    );
    this.monitorSlice = this.sliceOf('monitor', 0, program.storage.monitor.words);
    this.allowances = new Allowances(program.loops);
    this.fillTables(() => true);
  }

  private async compile(): Promise<this> {
    const { connection, program, bindings, stages } = this;
    const { launches } = bindings;
    const dispatches = await compileLaunches(this, launches);
    for (const [index, launch] of launches.entries()) this.dispatches.set(launch, dispatches[index]);
    const shared = { stages, monitor: this.monitorSlice.buffer };
    this.clock = await DeviceClock.create(connection, program, shared, this.stagePitch);
    this.refresh = this.commandsFor(bindings.refresh, 0);
    this.writeOutStep();
    return this;
  }

  private commandsFor(sequence: Sequence, slot: number): Command[] {
    return sequence.flatMap((item): Command[] => {
      if ('body' in item) {
        const turns = new Array(this.allowances.turns[item.index]).fill(this.commandsFor(item.body, slot));
        return [...turns.flat(), ...this.commandsFor([item.check], slot)];
      }
      const dispatch = this.dispatches.get(item) as Dispatch;
      return [(encoder) => dispatch(encoder, 4 * slot * this.stagePitch)];
    });
  }

  private writeOutStep(): void {
    const { program, bindings } = this;
    const { stages, levels } = program.method.stepping;
    const within = (substep: Substep): Command[] => [
      ...stages.flatMap((_, index) => this.commandsFor(bindings.stage, program.slotOf(substep) + index)),
      ...(substep.level < levels ? halvesOf(substep).flatMap(within) : []),
      ...this.commandsFor(bindings.closing, program.slotOf(substep)),
    ];
    this.step = [
      ...this.commandsFor(bindings.opening, 0),
      ...within(WHOLE_STEP),
      (encoder) => this.clock.dispatch(encoder, 'tick'),
    ];
  }

  /** From now on, every batch brings back tallies with the state of these elements. Returns the most marks that it may have. */
  async watch(elements: readonly number[]): Promise<number> {
    this.recorder?.dispose();
    this.recorder = await this.connection.guarded(() => Recorder.create(this, this.clock.mark, elements));
    this.tallies = [];
    return this.recorder.capacity;
  }

  /** The tally at a mark of the last batch; without one, that of the fields as they stand. */
  async tally(mark = -1): Promise<Tally> {
    const { connection, clock } = this;
    const recorder = this.recorder as Recorder;
    this.tallies[mark + 1] ??= await connection.guarded(async () => {
      connection.upload(clock.mark, 0, Uint32Array.of(1, this.copy, 0, 0));
      this.run([(encoder) => recorder.dispatch(encoder)]);
      return recorder.interpret((await connection.download([recorder.sliceFor(0)]))[0], 0);
    });
    return this.tallies[mark + 1];
  }

  private forget(): void {
    this.tallies = [];
    this.fetched.clear();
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

  async advance(batch: Batch): Promise<Progress> {
    for (;;) {
      const { refused, ...progress } = await this.attempt(batch);
      if (refused?.cell !== CUT_SHORT - 1) return { ...progress, refused };
      const { adaptive } = this.program.method.stepping;
      if (progress.taken.length > 0) return { ...progress, ...(adaptive && { proposal: refused.dt }) };
    }
  }

  private attempt(asked: Batch): Promise<Progress> {
    const { connection, clock, recorder } = this;
    const steps = this.stepsIn(asked);
    const batch = { ...asked, steps, marks: asked.marks?.filter((mark) => mark.steps <= steps) ?? [] };
    this.forget();
    return connection.guarded(async () => {
      this.schedule(batch);
      clock.wind(batch, this.copy);
      await this.submit(batch);
      const slices = [
        this.monitorSlice,
        clock.sliceFor(steps),
        ...(recorder ? [recorder.sliceFor(batch.marks.length)] : []),
      ];
      const [monitor, words, log] = await connection.download(slices);
      const failed = monitor[MONITOR.failedCell];
      const progress = clock.interpret(words, batch, failed ? failed - 1 : undefined);
      const taken = progress.taken.length;
      const rows = recorder ? 1 + batch.marks.filter((mark) => mark.steps <= taken).length : 0;
      this.tallies = Array.from({ length: rows }, (_, row) => (recorder as Recorder).interpret(log, row));
      this.usefulSteps = taken < steps / 2 ? 2 * taken + 2 : Math.max(this.usefulSteps, 2 * taken);
      this.copy ^= taken & 1;
      if (this.allowances.revise(monitor.subarray(MONITOR.turns), failed === CUT_SHORT)) this.writeOutStep();
      return progress;
    });
  }

  /** How many steps to queue. */
  private stepsIn({ time, dt, steps, stop }: Batch): number {
    const most = Math.min(steps, this.clock.capacity, Math.ceil(MOST_DISPATCHES / this.step.length));
    const { stepping } = this.program.method;
    if (stepping.adaptive)
      return Math.max(1, Math.min(most, this.usefulSteps, Math.floor((stop - time) / dt)) || 1);
    let count = 1;
    for (let t = time + dt; count < most && fitsBefore(stepping, t, dt, stop); t += dt) count++;
    return count;
  }

  /** The host schedules the first step of a batch, and the device's clock the others. */
  private schedule({ time, dt, count }: Step): void {
    const { program, stagePitch } = this;
    const words = new Uint32Array(program.slots.length * stagePitch);
    for (const slot of program.slots.filter(({ stage }) => stage === 0))
      program.writeStages({ time, dt, count, start: this.copy }, slot, (at) =>
        words.subarray(at * stagePitch),
      );
    this.connection.upload(this.stages, 0, words);
    this.connection.upload(this.monitorSlice.buffer, 0, new Uint32Array(this.monitorSlice.words));
  }

  /** Queues a batch in bursts. Two are in flight at a time, so the device has work while the host hears of the first. */
  private async submit({ steps, marks = [], burst = steps }: Batch): Promise<void> {
    const { queue } = this.connection.device;
    const tally: Command = (encoder) => this.recorder?.dispatch(encoder);
    const marked = new Set(marks.map((mark) => mark.steps));
    const inFlight: Promise<unknown>[] = [];
    const length = Math.max(1, Math.min(burst, Math.floor(DISPATCHES_IN_BURST / this.step.length)));
    for (let done = 0; done < steps; ) {
      const commands: Command[][] = [];
      for (const end = Math.min(steps, done + length); done < end; )
        commands.push(this.step, marked.has(++done) ? [tally] : []);
      if (done === steps) commands.push([(encoder) => this.clock.dispatch(encoder, 'finish'), tally]);
      if (inFlight.length === 2) await inFlight.shift();
      if (this.program.extent.size < SIZE_FOR_SPLIT_SUBMISSIONS || !this.software) this.run(commands.flat());
      else for (const command of commands.flat()) this.run([command]);
      // A lost device is for the read-back to report.
      if (done + length < steps) inFlight.push(queue.onSubmittedWorkDone().catch(() => undefined));
    }
  }

  /** Queues commands, in one pass. */
  run(commands: Command[]): void {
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
      this.forget();
      this.schedule({ time: 0, dt: 0, count: 0 });
      this.run(this.refresh);
    });
  }

  protected async readRegions(regions: Region[]): Promise<Float32Array[]> {
    const keyOf = ({ field, firstWord, rows }: Region): string => `${field} ${firstWord} ${rows}`;
    const known = regions.map((region) => this.fetched.get(keyOf(region)));
    const missing = regions.filter((region, index) => region.rows > 0 && !known[index]);
    const words = missing.length > 0 ? await this.connection.download(this.slicesOf(missing)) : [];
    const arrived = new Map(missing.map((region, index) => [region, asFloats(words[index])]));
    for (const [region, floats] of arrived) this.fetched.set(keyOf(region), floats);
    return regions.map((region, index) => known[index] ?? arrived.get(region) ?? new Float32Array());
  }

  protected clearRegions(regions: Region[]): void {
    const { device } = this.connection;
    const encoder = device.createCommandEncoder();
    this.forget();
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
    this.recorder?.dispose();
    if (this.ownsDevice) this.connection.device.destroy();
  }
}

type Command = (encoder: GPUComputePassEncoder) => void;
