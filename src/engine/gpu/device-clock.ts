import { shader } from '../../shaders.ts';
import { asFloats } from '../method.ts';
import { PHASE_STEPS, type Program, STAGE_HEADER } from '../program.ts';
import { type Batch, type Progress, quantise, quantumOf, STEP_BITS, spanOf } from '../stepping.ts';
import { type Connection, type Slice, USAGE } from './connection.ts';

/** The words of `Clock` in shaders/engine/clock.wgsl that the host uses, and those of an `Entry`. */
const CLOCK = { proposal: 11, copy: 12, taken: 13, refused: 14, steps: 15 } as const;
const ENTRY = { mark: 0, dt: 1, adjustments: 2, updates: 3, time: 4, words: 5 } as const;

export const MOST_STEPS_IN_BATCH = 1024;
/** Half steps must be whole ticks, also after the step has halved. */
const TICKS_IN_QUANTUM = 4;
/** The window leaves room for steps to grow this much within a batch. */
const GROWTH = 1.25;
const MOST_TICKS = Math.ceil(GROWTH * MOST_STEPS_IN_BATCH * TICKS_IN_QUANTUM * 2 ** STEP_BITS);
/** A case with very many formulas in t gets shorter batches. */
const MOST_TIME_WORDS = 2 ** 22;

/** The host's side of shaders/engine/clock.wgsl. */
export class DeviceClock {
  /** Says whether a tally is due. */
  readonly mark: GPUBuffer;
  /** The most steps in a batch. */
  readonly capacity: number;
  private readonly connection: Connection;
  private readonly program: Program;
  private readonly buffer: GPUBuffer;
  private readonly timeTable: GPUBuffer;
  private readonly timeWords: number;
  private entries!: Record<'tick' | 'finish', [GPUComputePipeline, GPUBindGroup]>;

  private constructor(connection: Connection, program: Program) {
    this.connection = connection;
    this.program = program;
    this.buffer = connection.buffer('clock', CLOCK.steps + ENTRY.words * MOST_STEPS_IN_BATCH, USAGE.storage);
    this.mark = connection.buffer('mark', 4, USAGE.storage | USAGE.uniform);
    this.timeWords = program.method.times.count > 0 ? program.stageWords - STAGE_HEADER : 0;
    const rowsInStep = Math.max(Math.ceil(MOST_TICKS / MOST_STEPS_IN_BATCH), program.slots.length);
    const affordable = Math.floor(MOST_TIME_WORDS / (rowsInStep * this.timeWords));
    this.capacity = Math.max(1, Math.min(MOST_STEPS_IN_BATCH, affordable));
    const rows = (this.capacity + 1) * rowsInStep;
    this.timeTable = connection.buffer('timeTable', rows * this.timeWords, USAGE.storage);
  }

  static async create(
    connection: Connection,
    program: Program,
    { stages, monitor }: Record<'stages' | 'monitor', GPUBuffer>,
    stagePitch: number,
  ): Promise<DeviceClock> {
    const clock = new DeviceClock(connection, program);
    const { stepping } = program.method;
    const offsets = stepping.stages.map(({ offset }) => offset.toFixed(3));
    const text = `const STAGES = ${offsets.length}u;
      const SLOTS = ${program.slots.length}u;
      const ADAPTIVE = ${stepping.adaptive};
      const OFFSETS = array<f32, STAGES>(${offsets.join(', ')});
      const PHASE_STEPS = array(${PHASE_STEPS.map((step) => `${step}u`).join(', ')});
      const STRETCH = ${stepping.stretch ?? 0};
      const STEP_BITS = ${STEP_BITS}u;
      const TIME_VECTORS = ${clock.timeWords / 4}u;
      const PADDED_TIME_VECTORS = ${(stagePitch - STAGE_HEADER) / 4}u;`;
    const module = await connection.compile([{ name: '(definitions)', text }, shader('engine/clock')]);
    const buffers = [clock.buffer, stages, monitor, clock.timeTable, clock.mark];
    const { device } = connection;
    const entry = async (
      entryPoint: string,
      bindings: number[],
    ): Promise<[GPUComputePipeline, GPUBindGroup]> => {
      const pipeline = await device.createComputePipelineAsync({
        layout: 'auto',
        compute: { module, entryPoint },
      });
      const entries = bindings.map((binding) => ({ binding, resource: { buffer: buffers[binding] } }));
      return [pipeline, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries })];
    };
    clock.entries = { tick: await entry('tick', [0, 1, 2, 3, 4]), finish: await entry('finish', [0, 4]) };
    return clock;
  }

  /** Lays the lattice of times for a batch, which starts from this copy of the staged fields. */
  wind(batch: Batch, copy: number): void {
    const { time, dt, steps, stop, longest: ceiling = 1e30, marks = [] } = batch;
    const { stepping, times, local } = this.program.method;
    const tick = dt > 0 ? quantumOf(dt) / TICKS_IN_QUANTUM : 1;
    const wanted = steps > 1 ? Math.floor((GROWTH * steps * dt) / tick) : 0;
    // Stopping a tick short leaves the decision about the last step before a stop to the host.
    const window = Math.max(0, Math.min(wanted, Math.floor((stop - time) / tick) - 1));
    const isOnLattice = stepping.adaptive && !local && times.isPointwise(time, time + window * tick);
    const byStep = this.timeWords > 0 && !isOnLattice;
    const words = new Uint32Array(CLOCK.steps + ENTRY.words * steps);
    const { cfl, tolerance, longest } = stepping;
    const head = [
      cfl,
      tolerance,
      longest,
      quantise(Math.min(ceiling, 1e30)),
      1 / tick,
      window,
      Number(byStep),
      tick,
      time,
      time - Math.fround(time),
    ];
    const floats = asFloats(words);
    floats.set(head);
    for (let step = 0, start = time; step < steps; step++, start += dt)
      floats[CLOCK.steps + ENTRY.words * step + ENTRY.time] = start;
    words[CLOCK.copy] = copy;
    marks.forEach(({ steps: after, empties }, index) => {
      if (after <= steps)
        words[CLOCK.steps + ENTRY.words * (after - 1) + ENTRY.mark] = 2 * (index + 1) + Number(empties);
    });
    this.connection.upload(this.buffer, 0, words);
    if (this.timeWords === 0) return;
    this.connection.upload(
      this.timeTable,
      0,
      byStep ? this.timesByStep(batch) : this.timesByTick(time, tick, window),
    );
  }

  private timesByTick(time: number, tick: number, window: number): Float32Array<ArrayBuffer> {
    const table = new Float32Array((window + 1) * this.timeWords);
    for (let row = 0; row <= window; row++)
      this.program.method.times.write(time + row * tick, table, row * this.timeWords);
    return table;
  }

  /** The first step needs no rows, because the host schedules it. */
  private timesByStep({ time, dt, steps }: Batch): Float32Array<ArrayBuffer> {
    const { slots, method } = this.program;
    const table = new Float32Array(steps * slots.length * this.timeWords);
    for (let step = 1, start = time + dt; step < steps; step++, start += dt) {
      for (const [slot, substep] of slots.entries()) {
        if (substep.stage > 0) continue;
        method.times.during(spanOf(substep, { time: start, dt }), (instants) => {
          for (const [index, t] of instants.entries())
            method.times.write(t, table, (step * slots.length + slot + index) * this.timeWords);
        });
      }
    }
    return table;
  }

  dispatch(encoder: GPUComputePassEncoder, entry: 'tick' | 'finish'): void {
    const [pipeline, group] = this.entries[entry];
    encoder.setPipeline(pipeline);
    encoder.setBindGroup(0, group);
    encoder.dispatchWorkgroups(1);
  }

  /** What is to be read back after a batch of so many steps. */
  sliceFor(steps: number): Slice {
    return { buffer: this.buffer, firstWord: 0, words: CLOCK.steps + ENTRY.words * steps };
  }

  /** What a batch did, from the words of its slice. */
  interpret(words: Uint32Array, batch: Batch, failedCell: number | undefined): Progress {
    const { adaptive, longest } = this.program.method.stepping;
    const floats = asFloats(words);
    const kept = Array.from({ length: words[CLOCK.taken] }, (_, step) => step);
    const at = (step: number, key: keyof typeof ENTRY): number =>
      CLOCK.steps + ENTRY.words * step + ENTRY[key];
    // The host knows its own steps to more digits.
    const lengthOf = (step: number): number => (adaptive && step > 0 ? floats[at(step, 'dt')] : batch.dt);
    const total = (key: keyof typeof ENTRY): number =>
      kept.reduce((sum, step) => sum + words[at(step, key)], 0);
    return {
      taken: kept.map(lengthOf),
      proposal: adaptive ? floats[CLOCK.proposal] : longest,
      refused: words[CLOCK.refused] ? { dt: lengthOf(kept.length), cell: failedCell } : undefined,
      adjustments: total('adjustments'),
      updates: total('updates'),
    };
  }

  dispose(): void {
    for (const buffer of [this.buffer, this.mark, this.timeTable]) buffer.destroy();
  }
}
