// What a numerical method tells the engine. The scheme of sets, maps and declared accesses is that of OP2
// (Mudalige et al. 2012). docs/engine.md is the guide to it.
import type { ShaderFile } from '../shaders.ts';
import type { Stepping } from './stepping.ts';

/** Things of one kind, such as cells, edges or vertices. */
export interface ElementSet {
  size: number;
  /** Further entries, such as ghost cells. Each belongs to one element, and no other writes it. */
  halo?: number;
  /** How many consecutive elements lie close together in the mesh; by default, `ALIGNMENT`. */
  tile?: number;
}

/** Which elements of one set are linked to which of another. A kernel may follow it in either direction. */
export interface Connectivity {
  from: string;
  to: string;
  /** Visits every link, in the order of `from`. */
  forEach(visit: (from: number, to: number) => void): void;
}

/**
 * What the host does with a field. `state`, `remainder`, `auxiliary`, `ledger` and `peak` make up a checkpoint, `rate`
 * says which element limits the step, and `scratch` is never read.
 */
export type Role = 'state' | 'remainder' | 'auxiliary' | 'ledger' | 'peak' | 'rate' | 'scratch';

/** Numbers that kernels change. Shaders see an array with the field's name. */
export interface Field {
  on: string;
  role: Role;
  /** The WGSL type of an entry; by default, f32. */
  type?: string;
  /** The numbers in an entry, and the words that it takes if those are more. Both are 1 by default. */
  width?: number;
  pitch?: number;
  /** The entries of each element, which lie `strideOf(set)` apart; by default, 1. There may be none. */
  planes?: number;
  /** Whether the set's halo follows the planes. */
  hasHalo?: boolean;
  /**
   * Whether it is held twice, `NAME_COPY` entries apart. A step reads one copy and builds the other, so that a
   * step that fails or is too long leaves the last good one whole.
   */
  isStaged?: boolean;
}

/** Numbers that only the host writes. Any kernel may read them, without saying so. */
export interface Table {
  type: 'f32' | 'u32';
  words: number;
  /** Writes the table into zeroed memory. */
  fill(words: Uint32Array): void;
  /** The field whose entries it points to, if it holds indices. */
  indexes?: string;
  /** Whether it holds data that can change during a run. */
  isReloaded?: boolean;
}

/** In place of a map: any element of the field's set. */
export const ANY = 'any';

/** Without `via`, an invocation touches its own element's entries. */
export interface Access {
  field: string;
  via?: string;
}

/** Calls `fn ENTRY(index: u32)` for each element of a set, in any order. No two calls may write one entry. */
export interface Kernel {
  entry: string;
  over: string;
  reads: Access[];
  /** It may read these too. */
  writes: Access[];
  /** Values for `override` declarations that hold for all but a few elements. A CPU compiles a shorter copy. */
  commonCase?: { constants: Record<string, number>; except: Iterable<number> };
  /** With local steps: whether it runs only on the groups that are at the substep's level. */
  isByLevel?: boolean;
  /** Whether it starts when all before it has ended, and ends before more starts. It then declares no accesses. */
  runsAlone?: boolean;
}

/** For work that no cache block can hold, such as that of a linear solver. */
export function alone(entry: string, over: string): Kernel {
  return { entry, over, reads: [], writes: [], runsAlone: true };
}

/** Every method has this set, for scalars. */
export const SINGLE = 'single';

/** Combines a field of f32, or of vectors, into the first entry of another. The order is fixed by the size of the set alone. */
export interface Reduce {
  reduce: 'sum' | 'min' | 'max';
  of: string;
  into: string;
}

/** Repeats `body` until `fn UNTIL() -> bool` holds after it, but at most `most` times. The host is not asked. */
export interface RepeatUntil {
  body: Operation[];
  until: string;
  most: number;
}

export type Operation = Kernel | Reduce | RepeatUntil;

/** The parts of formulas that depend on t alone. The host evaluates them in f64, for `stage.times`. */
export interface TimeParts {
  count: number;
  write(t: number, words: Float32Array, first: number): void;
  /** Calls `work` with the times of a step's stages. Within it, `write` may give means over the step. */
  during(step: { time: number; dt: number }, work: (times: number[]) => void): void;
  /** Whether `write` depends on the time alone between these two, and not on the step. */
  isPointwise(from: number, to: number): boolean;
}

/**
 * What local steps add to a method. Each substep runs `stage`, then its own two halves, then `closing`. They all work
 * in place, on a copy of the staged fields that the engine makes.
 */
export interface LocalSteps {
  /** A field of u32, with the level of each group of `ALIGNMENT` elements. A level can only be raised by `stage`. */
  levels: string;
  /** What comes once, before the first substep. */
  opening: Kernel[];
  closing: Kernel[];
}

/** Entries of a ledger that are summed together. */
export interface Account {
  field: string;
  first: number;
  count: number;
  /** A WGSL expression in `element`, by which each entry is divided. */
  divisor?: string;
}

export interface Method {
  /** The first is the one that messages count. */
  sets: Record<string, ElementSet>;
  maps: Record<string, Connectivity>;
  fields: Record<string, Field>;
  tables: Record<string, Table>;
  /** Constants for the shaders. Loops that run up to a small one are written out. */
  sizes: Record<string, number>;
  shaders: ShaderFile[];
  /** What each stage of a step does. */
  stage: Operation[];
  local?: LocalSteps;
  accounts?: Account[];
  /** What must follow when the host has written the state. `stage.start` names the copy. */
  refresh: Kernel[];
  stepping: Stepping;
  times: TimeParts;
}

/** Some of a method, which others build on. */
export type Part = Partial<Pick<Method, 'sets' | 'maps' | 'fields' | 'tables' | 'sizes' | 'shaders'>>;

export function joinParts(...parts: Part[]): Required<Part> {
  const all = <Key extends keyof Part>(key: Key): Method[Key] =>
    Object.assign({}, ...parts.map((part) => part[key]));
  const shaders = parts.flatMap((part) => part.shaders ?? []);
  return {
    sets: all('sets'),
    maps: all('maps'),
    fields: all('fields'),
    tables: all('tables'),
    sizes: all('sizes'),
    shaders,
  };
}

/** Scratch fields on one set. A type is f32 or a vector of two or four. */
export function scratchOn(
  on: string,
  types: Record<string, 'f32' | 'vec2f' | 'vec4f'>,
): Record<string, Field> {
  const widths = { f32: 1, vec2f: 2, vec4f: 4 };
  const fields = Object.entries(types).map(([name, type]) => [
    name,
    { on, role: 'scratch', type, width: widths[type] },
  ]);
  return Object.fromEntries(fields);
}

/** Planes start on multiples of this, so that neighbouring invocations read whole cache lines. */
export const ALIGNMENT = 64;

export function aligned(count: number): number {
  return Math.ceil(count / ALIGNMENT) * ALIGNMENT;
}

/** The entries from one plane to the next. An odd multiple keeps planes from competing for the same cache sets. */
export function strideOf({ size }: ElementSet): number {
  return aligned(size) | ALIGNMENT;
}

export function asFloats(words: Uint32Array): Float32Array {
  return new Float32Array(words.buffer, words.byteOffset, words.length);
}

/** What is known of a run at one moment, without reading any field whole. */
export interface Tally {
  /** The fields with the roles `state` and `remainder` in the watched elements, as `Engine.read` would give them. */
  watched: Float64Array;
  /** By account and component: the sum of its entries, and of their sizes. */
  accounts: { net: number[]; gross: number[] }[];
}
