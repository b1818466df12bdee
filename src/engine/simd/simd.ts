import { InputError, RunError } from '../../errors.ts';
import type { Backend, Contents, Problem } from '../../methods/backend.ts';
import { KernelBackend } from '../../methods/muscl/kernel-backend.ts';
import { type Layout, type Region, unpack, wordsIn } from '../../methods/muscl/layout.ts';
import { asFloats, BUFFERS, type BufferName, MONITOR, Program } from '../../methods/muscl/program.ts';
import { shader } from '../../shaders.ts';
import { type CompiledKernel, type CompileOptions, compileShaders } from '../compiler/compile.ts';
import { type Attempt, type Batch, type Progress, type Step, type Stepper, stepOnHost } from '../stepping.ts';
import { MemoryMap } from './memory-map.ts';
import { planStep } from './plan.ts';
import { type Code, Pool } from './pool.ts';
import type { Threads } from './threads.ts';
import { kernelVariants, REFRESH_KERNEL } from './variants.ts';

/** With less to do in a pass, a thread costs more in waiting than it saves. */
const VALUES_PER_THREAD = 8192;
const MOST_THREADS = 1024;

/** These are stored as byte offsets, which saves a gather one instruction in three. */
const INDEX_TABLES = ['links', 'twins', 'fans'] as const;

/** The largest power of two that divides the bytes of a cell's values, as an exponent. */
const indexShift = ({ valueWords }: Layout): number => 2 + Math.log2(valueWords & -valueWords);

function shiftLeft(table: Uint32Array, bits: number): void {
  for (let at = 0; at < table.length; at++) table[at] <<= bits;
}

/** The shaders compiled to WebAssembly SIMD, on threads that share one memory. */
export class SimdBackend extends KernelBackend implements Backend, Stepper {
  readonly name = 'simd';
  readonly adapter: string;
  readonly threads: number;
  private readonly pool: Pool;
  private readonly buffers: Record<BufferName, Uint32Array>;
  private readonly stages: Uint32Array[];
  private readonly largestRate: Float32Array;
  private readonly refresh: () => void;

  /** `wanted` is an upper limit: a small mesh gets fewer threads. */
  static async create(
    problem: Problem,
    wanted: number | undefined,
    threads: Threads | undefined,
    arithmetic?: CompileOptions['arithmetic'],
  ): Promise<SimdBackend> {
    if (wanted !== undefined && !(Number.isInteger(wanted) && wanted >= 1 && wanted <= MOST_THREADS)) {
      throw new InputError(
        `The number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${wanted}.`,
      );
    }
    const program = new Program(problem);
    const { files, layout } = program;
    const map = new MemoryMap(program);
    const useful = Math.max(1, Math.floor((layout.cells * layout.valueWords) / VALUES_PER_THREAD));
    const count = threads ? Math.min(wanted ?? threads.cores, useful) : 1;
    const bytes = compileShaders([...files, shader('engine/monitor/simd')], {
      // The plain arithmetic keeps every order, so `pinned` may cost nothing.
      kernels: kernelVariants(program).map((source) =>
        arithmetic ? source : { ...source, constants: { ...source.constants, 'stage.zero': 0 } },
      ),
      arithmetic,
      addresses: { ...map.addresses, stage: 'argument' },
      shifts: Object.fromEntries(INDEX_TABLES.map((name) => [name, indexShift(layout)])),
      shared: count > 1,
    });
    const memory = map.allocate(count > 1);
    const compiled = await WebAssembly.instantiate(bytes, { env: { memory } }).catch((error: Error) => {
      throw new RunError(
        `WebAssembly SIMD is missing or forbidden here; try another back end. (${error.message})`,
      );
    });
    return new SimdBackend(program, map, { ...compiled, memory }, count, threads);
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
    const views = BUFFERS.map((name) => [name, view(map.addresses[name], program.buffers[name].words)]);
    this.buffers = Object.fromEntries(views);
    this.stages = map.stages.map((address) => view(address, program.stageWords));
    this.largestRate = asFloats(this.buffers.monitor).subarray(MONITOR.largestRate);
    const refresh = code.instance.exports[REFRESH_KERNEL] as CompiledKernel;
    this.refresh = () => refresh(0, program.refresh.count, map.stages[0]);
    this.fillTables(BUFFERS);
    this.pool = new Pool(code, planStep(program, this.buffers.links, map.stages, count), count, threads);
    for (const name of INDEX_TABLES) shiftLeft(this.buffers[name], indexShift(program.layout));
  }

  private fillTables(names: readonly BufferName[]): void {
    for (const name of names) this.program.buffers[name].fill?.(this.buffers[name]);
  }

  async advance(batch: Batch): Promise<Progress> {
    return stepOnHost(this, this.program.problem.stepping, batch);
  }

  async attempt(step: Step): Promise<Attempt> {
    const { monitor } = this.buffers;
    monitor.fill(0);
    this.writeStages(step);
    await this.pool.run(this.copy);
    const failed = monitor[MONITOR.failedCell];
    return {
      rate: this.largestRate[0],
      failedCell: failed ? failed - 1 : undefined,
      adjustments: monitor[MONITOR.adjustments],
    };
  }

  commit(): void {
    this.copy ^= 1;
  }

  private writeStages(step: Step): void {
    this.program.writeStages({ ...step, start: this.copy, number: 1 }, (index) => this.stages[index]);
  }

  async write(contents: Contents): Promise<void> {
    this.store(contents);
    this.writeStages({ time: 0, dt: 0, count: 0 });
    this.refresh();
  }

  protected writeRegion(region: Region, words: Float32Array): void {
    this.floatsOf(region).set(words);
  }

  protected async readRegions(regions: Region[]): Promise<Float64Array> {
    return unpack(regions, (region) => this.floatsOf(region));
  }

  private floatsOf(region: Region): Float32Array {
    return asFloats(
      this.buffers[region.buffer].subarray(region.firstWord, region.firstWord + wordsIn(region)),
    );
  }

  clearLedger(): void {
    for (const region of this.program.layout.regions('ledger', this.copy)) this.floatsOf(region).fill(0);
  }

  reloadInputs(): void {
    this.fillTables(['cellTables', 'edgeTables']);
  }

  dispose(): void {
    this.pool.dispose();
  }
}
