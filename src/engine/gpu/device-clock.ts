import { shader } from '../../shaders.ts';
import { asFloats } from '../method.ts';
import { PHASE_STEPS, type Program, STAGE_HEADER } from '../program.ts';
import {
  type Batch,
  MOST_STEPS_IN_BATCH,
  type Progress,
  quantise,
  quantumOf,
  STEP_BITS,
} from '../stepping.ts';
import { type Connection, type Slice, USAGE } from './connection.ts';

/** The words of `Clock` in shaders/engine/clock.wgsl that the host reads. */
const CLOCK = { proposal: 8, taken: 9, refused: 10, adjustments: 11, lengths: 12 } as const;

/** Half steps must be whole ticks, also after the step has halved. */
const TICKS_IN_QUANTUM = 4;
/** The window leaves room for steps to grow this much within a batch. */
const GROWTH = 1.25;
const MOST_TICKS = Math.ceil(GROWTH * MOST_STEPS_IN_BATCH * TICKS_IN_QUANTUM * 2 ** STEP_BITS);

/** The host's side of shaders/engine/clock.wgsl. */
export class DeviceClock {
  readonly slice: Slice;
  private readonly connection: Connection;
  private readonly program: Program;
  private readonly timeTable: GPUBuffer;
  private readonly timeWords: number;
  private pipeline!: GPUComputePipeline;
  private group!: GPUBindGroup;

  private constructor(connection: Connection, program: Program) {
    const words = CLOCK.lengths + MOST_STEPS_IN_BATCH;
    this.connection = connection;
    this.program = program;
    this.slice = { buffer: connection.buffer('clock', words, USAGE.storage), firstWord: 0, words };
    this.timeWords = program.method.times.count > 0 ? program.stageWords - STAGE_HEADER : 0;
    this.timeTable = connection.buffer('timeTable', (MOST_TICKS + 1) * this.timeWords, USAGE.storage);
  }

  static async create(
    connection: Connection,
    program: Program,
    { stages, monitor }: Record<'stages' | 'monitor', GPUBuffer>,
    stagePitch: number,
  ): Promise<DeviceClock> {
    const clock = new DeviceClock(connection, program);
    const offsets = program.method.stepping.stages.map(({ offset }) => offset.toFixed(3));
    const text = `const STAGES = ${offsets.length}u;
      const OFFSETS = array<f32, STAGES>(${offsets.join(', ')});
      const PHASE_STEPS = array(${PHASE_STEPS.map((step) => `${step}u`).join(', ')});
      const STEP_BITS = ${STEP_BITS}u;
      const TIME_VECTORS = ${clock.timeWords / 4}u;
      const PADDED_TIME_VECTORS = ${(stagePitch - STAGE_HEADER) / 4}u;`;
    const module = await connection.compile([{ name: '(definitions)', text }, shader('engine/clock')]);
    clock.pipeline = await connection.device.createComputePipelineAsync({
      layout: 'auto',
      compute: { module },
    });
    clock.group = connection.device.createBindGroup({
      layout: clock.pipeline.getBindGroupLayout(0),
      entries: [clock.slice.buffer, stages, monitor, clock.timeTable].map((buffer, binding) => ({
        binding,
        resource: { buffer },
      })),
    });
    return clock;
  }

  /** Lays the lattice of times for a batch. */
  wind({ time, dt, steps, stop, longest: ceiling = 1e30 }: Batch): void {
    const { stepping, times } = this.program.method;
    const tick = dt > 0 ? quantumOf(dt) / TICKS_IN_QUANTUM : 1;
    const wanted = steps > 1 ? Math.floor((GROWTH * steps * dt) / tick) : 0;
    // Stopping a tick short leaves the decision about the last step before a stop to the host.
    const window = Math.max(0, Math.min(wanted, Math.floor((stop - time) / tick) - 1));
    const byStep = !times.isPointwise(time, time + window * tick);
    const head = new Float32Array(CLOCK.lengths);
    const { cfl, tolerance, longest } = stepping;
    head.set([cfl, tolerance, longest, quantise(Math.min(ceiling, 1e30)), 1 / tick, window, Number(byStep)]);
    this.connection.upload(this.slice.buffer, 0, head);
    if (this.timeWords === 0) return;

    const rows = byStep ? steps * stepping.stages.length : window + 1;
    const table = new Float32Array(rows * this.timeWords);
    const write = (t: number, row: number): void => times.write(t, table, row * this.timeWords);
    if (!byStep) for (let row = 0; row < rows; row++) write(time + row * tick, row);
    for (let step = 1, start = time + dt; byStep && step < steps; step++, start += dt) {
      times.during({ time: start, dt }, (instants) => {
        for (const [index, t] of instants.entries()) write(t, step * instants.length + index);
      });
    }
    this.connection.upload(this.timeTable, 0, table);
  }

  dispatch(encoder: GPUComputePassEncoder): void {
    encoder.setPipeline(this.pipeline);
    encoder.setBindGroup(0, this.group);
    encoder.dispatchWorkgroups(1);
  }

  /** What a batch did, from the words of `slice`. */
  interpret(words: Uint32Array, batch: Batch, failedCell: number | undefined): Progress {
    const floats = asFloats(words);
    const kept = words[CLOCK.taken];
    // The first step is the host's, which knows it to more digits.
    const tried = [batch.dt, ...floats.subarray(CLOCK.lengths + 1, CLOCK.lengths + kept + 1)];
    return {
      taken: tried.slice(0, kept),
      proposal: floats[CLOCK.proposal],
      refused: words[CLOCK.refused] ? { dt: tried[kept], cell: failedCell } : undefined,
      adjustments: words[CLOCK.adjustments],
    };
  }

  dispose(): void {
    this.slice.buffer.destroy();
    this.timeTable.destroy();
  }
}
