// Gives each field and table a binding. A kernel may have only eight, so small ones share a buffer where they must.
import { type ShaderFile, shader } from '../../shaders.ts';
import { Outline } from '../compiler/outline.ts';
import { isLoop, type Task } from '../lowering.ts';
import { ALIGNMENT, aligned, alone, type Kernel, SINGLE } from '../method.ts';
import type { Program } from '../program.ts';

/** The default of maxStorageBuffersPerShaderStage. */
const MOST_BINDINGS = 8;

/** A WGSL function to be called with every index below `count`, if `guard` holds. */
export interface Launch {
  entry: string;
  count: number;
  guard: string;
  /** The storage that it and its guard use. */
  uses: string[];
}

/** The turns of a loop, and what has the step thrown away if they were too few. */
export interface LoopLaunches {
  index: number;
  body: Sequence;
  check: Launch;
}

export type Sequence = (Launch | LoopLaunches)[];

/** In place of a failed cell: a loop was dispatched too few times. */
export const CUT_SHORT = 0xffffffff;

const CUT_SHORT_FILE = {
  name: '(loops)',
  text: `fn reportCutShort(index: u32) { atomicMax(&monitor[FAILED_CELL], ${CUT_SHORT}u); }`,
};

const launchesIn = (sequence: Sequence): Launch[] =>
  sequence.flatMap((item) => ('body' in item ? [...launchesIn(item.body), item.check] : item));

/** The rates that one invocation searches, so that few of them reach for the one atomic word. */
const RATES_SEARCHED = 128;

/** Finds the largest of the rates that `reportStoredRate` has passed over. Their bits sort as they do, NaN above all. */
function rateSearch({ fields, sets, method }: Program): { file: ShaderFile; launch: Launch } | undefined {
  const name = Object.keys(fields).find((field) => fields[field].role === 'rate');
  if (!name || !method.stepping.adaptive || method.local) return undefined;
  const { size } = sets[fields[name].on];
  const count = Math.ceil(size / RATES_SEARCHED);
  const text = `fn searchRates(index: u32) {
    var most = 0u;
    for (var at = index; at < ${size}u; at += ${count}u) { most = max(most, bitcast<u32>(abs(${name}[at]))); }
    atomicMax(&monitor[LARGEST_RATE], most);
  }`;
  const launch = { entry: 'searchRates', count, guard: 'stage.isDue != 0u', uses: [name, 'monitor'] };
  return { file: { name: '(rates)', text }, launch };
}

export class Bindings {
  /** The names of the storage in each buffer. Buffer i has binding i + 1. */
  readonly buffers: string[][];
  readonly files: ShaderFile[];
  readonly refresh: Sequence;
  readonly stage: Sequence;
  readonly opening: Sequence;
  readonly closing: Sequence;
  private readonly program: Program;

  constructor(program: Program) {
    const search = rateSearch(program);
    this.program = program;
    this.files = [
      ...program.files,
      shader('engine/monitor/gpu'),
      CUT_SHORT_FILE,
      ...(search ? [search.file] : []),
    ];
    const outline = new Outline(this.files);
    const known = new Map<string, Launch>();
    const launch = (kernel: Kernel, flags: string[]): Launch => {
      const levels = kernel.isByLevel ? [program.method.local?.levels as string] : [];
      const guard = [
        'stage.isDue != 0u',
        ...flags.map((done) => `${done}[0] == 0.0`),
        ...levels.map((field) => `${field}[index / ${ALIGNMENT}u] == stage.level`),
      ].join(' && ');
      const uses = [...program.storageUsedBy(kernel.entry, outline), ...flags, ...levels];
      const made = { entry: kernel.entry, count: program.countOf(kernel), guard, uses };
      const key = `${made.entry} ${guard}`;
      known.set(key, known.get(key) ?? made);
      return known.get(key) as Launch;
    };
    // An inner loop stays done while the outer one is, so a launch need look at the innermost alone.
    const flatten = (tasks: Task[], flags: string[] = []): Sequence =>
      tasks.map((task) => {
        if (!isLoop(task)) return launch(task, flags);
        const check = launch(alone('reportCutShort', SINGLE), [task.done]);
        return { index: task.index, body: flatten(task.body, [task.done]), check };
      });
    this.refresh = flatten(program.method.refresh);
    this.stage = [...flatten(program.tasks), ...(search ? [search.launch] : [])];
    this.opening = flatten(program.opening);
    this.closing = flatten(program.closing);
    this.buffers = Object.keys(program.storage).map((name) => [name]);
    for (const { uses } of this.launches)
      while (this.buffersOf(uses).length > MOST_BINDINGS) this.joinSmallest(uses);
  }

  get launches(): Launch[] {
    return [...new Set([this.refresh, this.opening, this.stage, this.closing].flatMap(launchesIn))];
  }

  buffersOf(uses: string[]): number[] {
    return [...this.buffers.keys()].filter((buffer) =>
      this.buffers[buffer].some((name) => uses.includes(name)),
    );
  }

  isReadOnly(buffer: number): boolean {
    return this.program.storage[this.buffers[buffer][0]].table !== undefined;
  }

  wordsIn(buffer: number): number {
    return this.buffers[buffer].reduce((sum, name) => sum + this.wordsOf(name), 0);
  }

  placeOf(name: string): { buffer: number; firstWord: number } {
    const [buffer] = this.buffersOf([name]);
    const before = this.buffers[buffer].slice(0, this.buffers[buffer].indexOf(name));
    return { buffer, firstWord: before.reduce((sum, other) => sum + this.wordsOf(other), 0) };
  }

  /** For storage that shares a buffer: the expression that stands for its name. */
  get members(): Map<string, string> {
    const shared = this.buffers.flatMap((names, buffer) =>
      names.length > 1 ? names.map((name): [string, string] => [name, `buffer${buffer}.${name}`]) : [],
    );
    return new Map(shared);
  }

  /** With its length in its type, an array needs no look-up of that length to keep each access in bounds. */
  get declarations(): ShaderFile {
    const typed = (name: string): string => {
      const { type, pitch } = this.program.storage[name];
      return `${name}: array<${type}, ${this.wordsOf(name) / pitch}>`;
    };
    const lines = this.buffers.map((names, buffer) => {
      const head = `@group(0) @binding(${buffer + 1}) var<storage, ${this.isReadOnly(buffer) ? 'read' : 'read_write'}>`;
      if (names.length === 1) return `${head} ${typed(names[0])};`;
      return `struct Buffer${buffer} { ${names.map(typed).join(', ')} } ${head} buffer${buffer}: Buffer${buffer};`;
    });
    return { name: '(storage)', text: lines.join('\n') };
  }

  /** No array may be empty, and each must start on a multiple of its alignment. */
  private wordsOf(name: string): number {
    const { words, pitch } = this.program.storage[name];
    return aligned(Math.max(1, words / pitch)) * pitch;
  }

  /** The clock binds the monitor too, so that keeps its own buffer. */
  private joinSmallest(uses: string[]): void {
    const candidates = this.buffersOf(uses.filter((name) => name !== 'monitor'));
    candidates.sort((a, b) => this.wordsIn(a) - this.wordsIn(b));
    const alike = (buffer: number): number =>
      candidates.find((other) => this.isReadOnly(other) === this.isReadOnly(buffer)) ?? buffer;
    const second = candidates.find((buffer) => alike(buffer) !== buffer) as number;
    this.buffers[alike(second)].push(...this.buffers[second]);
    this.buffers.splice(second, 1);
  }
}
