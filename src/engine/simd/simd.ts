import { InputError, RunError } from '../../errors.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import { type CompiledKernel, type CompileOptions, compileShaders } from '../compiler/compile.ts';
import { Engine, type Region } from '../engine.ts';
import { asFloats, type Method, type Table } from '../method.ts';
import { MONITOR, Program } from '../program.ts';
import {
  type Attempt,
  type Batch,
  type Progress,
  type Step,
  type Stepper,
  type Substep,
  stepOnHost,
  WHOLE_STEP,
} from '../stepping.ts';
import { MemoryMap } from './memory-map.ts';
import { type Passage, Plan } from './plan.ts';
import { type Code, Pool } from './pool.ts';
import { Substeps } from './substeps.ts';
import type { Threads } from './threads.ts';
import { kernelNumber, kernelVariants } from './variants.ts';

/** With less to write in a kernel, a thread costs more in waiting than it saves. */
const NUMBERS_PER_THREAD = 8192;
/** A shorter module has no function that an engine would count as long. */
const LONG_MODULE_BYTES = 12_000;
const MOST_THREADS = 1024;

/**
 * Indices are stored shifted left by this, nearly as byte offsets, which saves a gather one instruction in three.
 * It is the exponent of the largest power of two that divides the bytes of an entry.
 */
function shiftOf({ fields }: Program, { indexes }: Table): number {
  return indexes ? 2 + Math.log2(fields[indexes].pitch & -fields[indexes].pitch) : 0;
}

function declarationsOf({ storage }: Program): ShaderFile {
  const lines = Object.entries(storage).map(
    ([name, { type, table }]) => `var<storage, ${table ? 'read' : 'read_write'}> ${name}: array<${type}>;`,
  );
  return { name: '(storage)', text: lines.join('\n') };
}

function usefulThreads(program: Program): number {
  const written = program.kernels.flatMap((kernel) =>
    [1, ...kernel.writes.map(({ field }) => program.fields[field].width)].map(
      (width) => program.countOf(kernel) * width,
    ),
  );
  return Math.max(1, Math.floor(Math.max(...written) / NUMBERS_PER_THREAD));
}

export interface SimdOptions {
  /** An upper limit: a small mesh gets fewer threads. */
  wanted?: number;
  threads?: Threads;
  arithmetic?: CompileOptions['arithmetic'];
}

/** A method compiled to WebAssembly SIMD, on threads that share one memory. */
export class SimdEngine extends Engine implements Stepper {
  readonly name = 'simd';
  readonly adapter: string;
  readonly threads: number;
  private readonly pool: Pool;
  private readonly step: Passage[] | Substeps;
  private readonly storage: Record<string, Uint32Array> = {};
  private readonly stages: Uint32Array[];
  private readonly largestRate: Float32Array;
  private readonly refresh: (() => void)[];

  static async create(
    method: Method,
    { wanted, threads, arithmetic }: SimdOptions = {},
  ): Promise<SimdEngine> {
    if (wanted !== undefined && !(Number.isInteger(wanted) && wanted >= 1 && wanted <= MOST_THREADS)) {
      throw new InputError(
        `The number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${wanted}.`,
      );
    }
    const program = new Program(method);
    const map = new MemoryMap(program);
    const count = threads ? Math.min(wanted ?? threads.cores, usefulThreads(program)) : 1;
    const bytes = compileShaders([...program.files, declarationsOf(program), shader('engine/monitor/simd')], {
      // The plain arithmetic keeps every order, so `pinned` may cost nothing.
      kernels: kernelVariants(program).map((source) =>
        arithmetic ? source : { ...source, constants: { ...source.constants, 'stage.zero': 0 } },
      ),
      arithmetic,
      addresses: { ...map.addresses, stage: 'argument' },
      shifts: Object.fromEntries(
        Object.entries(method.tables).map(([name, table]) => [name, shiftOf(program, table)]),
      ),
      shared: count > 1,
    });
    const memory = map.allocate(count > 1);
    if (bytes.length > LONG_MODULE_BYTES) threads?.prepareForLongCode?.();
    const compiled = await WebAssembly.instantiate(bytes, { env: { memory } }).catch((error: Error) => {
      throw new RunError(
        `WebAssembly SIMD is missing or forbidden here; try another back end. (${error.message})`,
      );
    });
    return new SimdEngine(program, map, { ...compiled, memory }, count, threads);
  }

  private constructor(
    program: Program,
    map: MemoryMap,
    code: Code,
    count: number,
    threads: Threads | undefined,
  ) {
    super(program);
    const view = (address: number, words: number): Uint32Array =>
      new Uint32Array(code.memory.buffer, address, words);
    this.threads = count;
    this.adapter = `WebAssembly SIMD, ${count} thread${count > 1 ? 's' : ''}`;
    for (const [name, { words }] of Object.entries(program.storage))
      this.storage[name] = view(map.addresses[name], words);
    this.stages = map.stages.map((address) => view(address, program.stageWords));
    this.largestRate = asFloats(this.storage.monitor).subarray(MONITOR.largestRate);
    this.refresh = program.method.refresh.map((kernel, index) => {
      const compiled = code.instance.exports[kernelNumber(program.kernels.length, false, false) + index];
      const count = program.countOf(kernel);
      // A compiled kernel runs at least once.
      return () => count > 0 && (compiled as CompiledKernel)(0, count, map.stages[0]);
    });
    this.fillTables(() => true);
    const { local } = program.method;
    const plan = local
      ? new Substeps(program, this.storage[local.levels], count)
      : new Plan(program, map.stages, count);
    this.step = 'step' in plan ? plan.step : plan;
    this.pool = new Pool(code, 'step' in plan ? plan.phases : [plan.phase], count, threads);
  }

  private fillTables(isWanted: (table: Table) => boolean | undefined): void {
    for (const [name, table] of Object.entries(this.program.method.tables)) {
      if (!isWanted(table)) continue;
      const [words, shift] = [this.storage[name], shiftOf(this.program, table)];
      table.fill(words);
      for (let at = 0; shift > 0 && at < words.length; at++) words[at] <<= shift;
    }
  }

  async advance(batch: Batch): Promise<Progress> {
    return stepOnHost(this, this.program.method.stepping, batch);
  }

  async attempt(step: Step): Promise<Attempt> {
    const { monitor } = this.storage;
    monitor.fill(0);
    if (this.step instanceof Substeps)
      await this.step.take(this.pool, (substep) => this.writeStages(step, substep));
    else {
      this.writeStages(step);
      await this.follow(this.step);
    }
    const failed = monitor[MONITOR.failedCell];
    return {
      rate: this.largestRate[0],
      failedCell: failed ? failed - 1 : undefined,
      adjustments: monitor[MONITOR.adjustments],
      updates: monitor[MONITOR.updates],
    };
  }

  private async follow(passages: Passage[]): Promise<void> {
    for (const passage of passages) {
      if ('first' in passage) await this.pool.run(this.copy, passage.first, passage.end);
      else
        for (let turn = 0; turn < passage.most && this.storage[passage.done][0] === 0; turn++)
          await this.follow(passage.body);
    }
  }

  commit(): void {
    this.copy ^= 1;
  }

  /** Returns the address of the first. */
  private writeStages(step: Step, substep: Substep = WHOLE_STEP): number {
    this.program.writeStages({ ...step, start: this.copy }, substep, (slot) => this.stages[slot]);
    return this.stages[this.program.slotOf(substep)].byteOffset;
  }

  protected async writeRegions(regions: [Region, Float32Array][]): Promise<void> {
    for (const [region, words] of regions) this.floatsOf(region).set(words);
    this.writeStages({ time: 0, dt: 0, count: 0 });
    for (const run of this.refresh) run();
  }

  protected async readRegions(regions: Region[]): Promise<Float32Array[]> {
    return regions.map((region) => this.floatsOf(region));
  }

  protected clearRegions(regions: Region[]): void {
    for (const region of regions) this.floatsOf(region).fill(0);
  }

  private floatsOf({ field, firstWord, rows, pitch }: Region): Float32Array {
    return asFloats(this.storage[field].subarray(firstWord, firstWord + rows * pitch));
  }

  reloadTables(): void {
    this.fillTables(({ isReloaded }) => isReloaded);
  }

  dispose(): void {
    this.pool.dispose();
  }
}
