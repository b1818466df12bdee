// Rewrites reductions and the tests of loops as kernels, so that a back end needs to know only kernels and loops.
import {
  alone,
  type Field,
  type Kernel,
  type Method,
  type Operation,
  type Reduce,
  type RepeatUntil,
  SINGLE,
  strideOf,
} from './method.ts';

/** Runs its body, and again while the first entry of the field `done` is zero. */
export interface Loop {
  body: Task[];
  done: string;
  most: number;
  /** Its place among the loops. The monitor holds the most turns that each has taken. */
  index: number;
}

export type Task = Kernel | Loop;

export const isLoop = (task: Task): task is Loop => 'body' in task;

export function kernelsIn(tasks: readonly Task[]): Kernel[] {
  return tasks.flatMap((task) => (isLoop(task) ? kernelsIn(task.body) : [task]));
}

/** The name of the constant that says how far apart the two copies of a staged field lie. */
export const copyConstant = (field: string): string => `${field.replace(/[A-Z]/g, '_$&').toUpperCase()}_COPY`;

/** The numbers that one invocation combines. More would leave a GPU idle, and fewer would take more launches. */
const FAN_IN = 64;

const COMBINE = { sum: 'result + next', min: 'min(result, next)', max: 'max(result, next)' };

/** A method's stage as tasks, with the sets, fields and WGSL that those need. */
export class Lowering {
  readonly sets: Method['sets'];
  readonly fields: Method['fields'];
  readonly tasks: Task[];
  readonly opening: Kernel[];
  readonly functions: string[] = [];
  readonly loops: Loop[] = [];
  /** An operation that stands in several places is compiled once. */
  private readonly lowered = new Map<Operation, Task[]>();

  constructor({ sets, fields, stage, local }: Method) {
    this.sets = { ...sets, [SINGLE]: { size: 1 } };
    this.fields = { ...fields };
    this.tasks = this.lower(stage);
    this.opening = local ? [...Object.keys(sets).flatMap((set) => this.copying(set)), ...local.opening] : [];
  }

  /** Copies a set's staged fields from the start of the step to the copy that substeps work on. */
  private copying(set: string): Kernel[] {
    const staged = Object.entries(this.fields).filter(
      ([, { on, isStaged, planes = 1 }]) => on === set && isStaged && planes > 0,
    );
    const lines = staged.flatMap(([name, { planes = 1 }]) =>
      Array.from({ length: planes }, (_, plane) => {
        const at = `${copyConstant(name)} + ${plane * strideOf(this.sets[set])}u + index`;
        return `${name}[stage.latest * ${at}] = ${name}[stage.start * ${at}];`;
      }),
    );
    if (lines.length === 0) return [];
    return [
      {
        entry: this.define(lines.join(' ')),
        over: set,
        reads: [],
        writes: staged.map(([field]) => ({ field })),
      },
    ];
  }

  private define(body: string): string {
    const entry = `generatedKernel${this.functions.length}`;
    this.functions.push(`fn ${entry}(index: u32) { ${body} }`);
    return entry;
  }

  private lower(operations: Operation[]): Task[] {
    return operations.flatMap((operation) => {
      if ('entry' in operation) return [operation];
      if (!this.lowered.has(operation))
        this.lowered.set(operation, 'reduce' in operation ? this.reduction(operation) : this.loop(operation));
      return this.lowered.get(operation) as Task[];
    });
  }

  /** A tree: invocation i of m combines the entries i, i + m, i + 2m and so on. */
  private reduction({ reduce, of, into }: Reduce): Task[] {
    const { on, type = 'f32', width } = this.fields[of];
    const { size } = this.sets[on];
    const parts = Math.ceil(size / FAN_IN);
    const target = parts > 1 ? this.scratch(parts, { type, width }) : into;
    const level = alone(
      this.define(`var result = ${of}[index];
      for (var at = index + ${parts}u; at < ${size}u; at += ${parts}u) { let next = ${of}[at]; result = ${COMBINE[reduce]}; }
      ${target}[index] = result;`),
      parts > 1 ? this.fields[target].on : SINGLE,
    );
    return parts > 1 ? [level, ...this.reduction({ reduce, of: target, into })] : [level];
  }

  private loop({ body, until, most }: RepeatUntil): Task[] {
    const tasks = this.lower(body);
    const [done, turns, index] = [this.scratch(1), this.scratch(1), this.loops.length];
    const test = this.define(`let turn = ${turns}[index] + 1.0;
      ${turns}[index] = turn;
      ${done}[index] = f32(${until}() || turn >= ${most}.0);
      atomicMax(&monitor[LOOP_TURNS + ${index}u], u32(turn));`);
    const loop = { body: [...tasks, alone(test, SINGLE)], done, most, index };
    this.loops.push(loop);
    return [alone(this.define(`${done}[index] = 0.0; ${turns}[index] = 0.0;`), SINGLE), loop];
  }

  private scratch(size: number, shape: Pick<Field, 'type' | 'width'> = {}): string {
    const name = `generatedField${Object.keys(this.fields).length}`;
    this.sets[name] = { size };
    this.fields[name] = { on: name, role: 'scratch', ...shape };
    return name;
  }
}
