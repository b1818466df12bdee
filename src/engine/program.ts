import { type ShaderFile, shader } from '../shaders.ts';
import { Outline } from './compiler/outline.ts';
import { copyConstant, kernelsIn, type Loop, Lowering, type Task } from './lowering.ts';
import {
  ANY,
  aligned,
  asFloats,
  type Field,
  type Kernel,
  type Method,
  strideOf,
  type Table,
} from './method.ts';
import { halvesOf, type Step, type Substep, spanOf, WHOLE_STEP } from './stepping.ts';

/** The words of `monitor` in shaders/engine/stage.wgsl. */
export const MONITOR = { largestRate: 0, failedCell: 1, updates: 2, adjustments: 3, turns: 4 } as const;

/** The words of `Stage` that come before its `times`. */
export const STAGE_HEADER = 12;

/** By stage: how far `Stage.phase` moves each step. These are 2³² / rᵏ with r⁴ = r + 1, so they stay independent. */
export const PHASE_STEPS = [0xd1b54a33, 0xabc98389, 0x8cb92ba7];

/** A field, a table or the monitor, as an array in memory. */
export interface Storage {
  type: string;
  /** The words of one entry. */
  pitch: number;
  words: number;
  table?: Table;
}

/** What one `Stage` in memory is for: a stage of the integrator, in a substep. */
export interface Slot extends Substep {
  stage: number;
}

/** A method, checked and laid out in memory. Nothing large is allocated until a table is filled. */
export class Program {
  readonly method: Method;
  readonly sets: Method['sets'];
  readonly fields: Record<string, Required<Field>>;
  readonly storage: Record<string, Storage> = {};
  /** What each stage does. */
  readonly tasks: Task[];
  /** With local steps: what comes before the first substep, and what ends each. */
  readonly opening: Kernel[];
  readonly closing: Kernel[];
  readonly kernels: Kernel[];
  readonly loops: Loop[];
  readonly slots: Slot[];
  /** A back end adds the declarations of the storage, and its own file from shaders/engine/monitor. */
  readonly files: ShaderFile[];
  readonly stageWords: number;

  constructor(method: Method) {
    const { sets, fields, tasks, opening, functions, loops } = new Lowering(method);
    const timeVectors = Math.max(1, Math.ceil(method.times.count / 4));
    const sizes: Record<string, number> = { ...method.sizes, TIME_VECTORS: timeVectors };
    this.method = method;
    this.sets = sets;
    this.tasks = tasks;
    this.loops = loops;
    this.opening = opening;
    this.closing = method.local?.closing ?? [];
    this.kernels = [...new Set([...opening, ...kernelsIn(tasks), ...this.closing])];
    const substeps = [WHOLE_STEP];
    for (const substep of substeps)
      if (substep.level < method.stepping.levels) substeps.push(...halvesOf(substep));
    this.slots = substeps.flatMap((substep) =>
      method.stepping.stages.map((_, stage) => ({ ...substep, stage })),
    );
    this.stageWords = STAGE_HEADER + 4 * timeVectors;
    this.fields = {};
    for (const [name, declared] of Object.entries(fields)) {
      const { width = 1, pitch = width } = declared;
      const field = { type: 'f32', planes: 1, hasHalo: false, isStaged: false, ...declared, width, pitch };
      this.fields[name] = field;
      this.storage[name] = {
        type: field.type,
        pitch,
        words: (field.isStaged ? 2 : 1) * this.copyLength(name) * pitch,
      };
      sizes[copyConstant(name)] = field.isStaged ? this.copyLength(name) : 0;
    }
    for (const [name, table] of Object.entries(method.tables))
      this.storage[name] = { type: table.type, pitch: 1, words: table.words, table };
    this.storage.monitor = { type: 'atomic<u32>', pitch: 1, words: MONITOR.turns + loops.length };

    const constants = Object.entries(sizes).map(([name, size]) => `const ${name} = ${size}u;`);
    this.files = [
      { name: '(generated)', text: [...constants, ...functions].join('\n') },
      shader('math'),
      shader('engine/stage'),
      ...method.shaders,
    ];
    const outline = new Outline(this.files);
    for (const kernel of [...this.kernels, ...method.refresh])
      if (!kernel.runsAlone) this.check(kernel, outline);
  }

  /** The entries in one copy of a field. */
  copyLength(name: string): number {
    const { on, planes, hasHalo } = this.fields[name];
    return planes * strideOf(this.sets[on]) + (hasHalo ? aligned(this.sets[on].halo ?? 0) : 0);
  }

  countOf({ over }: Kernel): number {
    return this.sets[over].size;
  }

  /** The size of the mesh, for messages. */
  get extent(): { name: string; size: number } {
    const [name, { size }] = Object.entries(this.sets)[0];
    return { name, size };
  }

  /** The storage that a function names, itself or through those that it calls. */
  storageUsedBy(entry: string, outline = new Outline(this.files)): string[] {
    const named = outline.namesReachedFrom(entry);
    return Object.keys(this.storage).filter((name) => named.has(name));
  }

  /** Work is ordered by the declarations, so one that is missing would be a race. */
  private check({ entry, over, reads, writes }: Kernel, outline: Outline): void {
    const accesses = [...reads, ...writes];
    const [named, assigned] = [outline.namesReachedFrom(entry), outline.namesAssignedFrom(entry)];
    for (const name of Object.keys(this.fields)) {
      const declared = assigned.has(name) ? writes : accesses;
      if (named.has(name) && !declared.some(({ field }) => field === name))
        throw new Error(
          `The kernel ${entry} ${declared === writes ? 'writes' : 'reads'} ${name}, but does not declare that.`,
        );
    }
    for (const { field, via } of accesses) {
      const { on } = this.fields[field];
      const { from, to } = via ? (this.method.maps[via] ?? {}) : { from: over, to: over };
      if (via !== ANY && !(from === over && to === on) && !(from === on && to === over))
        throw new Error(`The kernel ${entry} needs a map between ${over} and ${on} to reach ${field}.`);
    }
  }

  /** The position in `slots` of a substep's first stage. */
  slotOf({ level, index }: Substep): number {
    return (2 ** (level - 1) - 1 + index) * this.method.stepping.stages.length;
  }

  /** Writes the `Stage` of each stage of a substep, at the start of the words that `wordsOf` gives for its slot. */
  writeStages(
    step: Step & { start: number },
    substep: Substep,
    wordsOf: (slot: number) => Uint32Array,
  ): void {
    const { times, stepping, local } = this.method;
    const span = spanOf(substep, step);
    const count = Math.imul(step.count, 2 ** (substep.level - 1)) + substep.index;
    times.during(span, (instants) => {
      stepping.stages.forEach(({ weight }, index) => {
        const words = wordsOf(this.slotOf(substep) + index);
        const floats = asFloats(words);
        floats[0] = span.dt;
        floats[1] = weight;
        words[2] = step.start;
        words[3] = index === 0 && !local ? step.start : 1 - step.start;
        words[4] = 1;
        words[5] = Math.imul(count, PHASE_STEPS[index]);
        words[7] = substep.level;
        words[8] = substep.index;
        floats[9] = step.time;
        times.write(instants[index], floats, STAGE_HEADER);
      });
    });
  }
}
