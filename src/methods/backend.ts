import type { Engine } from '../engine/engine.ts';
import type { Tally } from '../engine/method.ts';
import type { Threads } from '../engine/simd/threads.ts';
import type { Batch, Progress, Stepping } from '../engine/stepping.ts';
import type { Conditions } from '../equations/conditions.ts';
import type { Model } from '../equations/equation.ts';
import type { Forcing } from '../forcing/forcing.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Scheme } from './muscl/schemes/scheme.ts';
import type { Sections } from './sections.ts';

export const BACKENDS = ['gpu', 'simd', 'reference'] as const;
export type BackendName = (typeof BACKENDS)[number];

/** Everything that a back end needs to know. */
export interface Problem {
  mesh: Mesh;
  conditions: Conditions;
  model: Model;
  scheme: Scheme;
  stepping: Stepping;
  forcing: Forcing;
  sections?: Sections;
}

/** What differs between Node and a browser. */
export interface Platform {
  /** With `software` false, only a hardware adapter is of interest. */
  gpu(options: { software: boolean }): Promise<GPU | undefined>;
  /** Absent where memory cannot be shared. */
  threads?: Threads;
}

/** What a back end holds between steps. Each array runs over the cells in mesh order. */
export interface Contents {
  /** The conserved quantities of cell i start at i × their number. */
  state: Float64Array;
  /** Where a back end holds each number as a large part plus a fine one: the latter, to the last bit. Else empty. */
  fine: Float64Array;
  /**
   * What has entered through each boundary edge since the ledger was cleared; then the entries of any sections; then, if the equation has
   * sources, what they have added to each cell, per area. Laid out as the state is.
   */
  ledger: Float64Array;
  /** The running maximum of each peak field, one field after another. */
  peaks: Float64Array;
}

/** The state of the watched cells, laid out as `readCells` gives it, and the sums of the ledger: by boundary, for sections, and for sources. */
export interface Reading extends Pick<Tally, 'accounts'> {
  cells: Float64Array;
}

/** A back end that is slow to ask takes readings at a batch's marks by itself, and empties its own ledger there. */
export interface Recording {
  /** Returns the most marks that a batch may have. */
  watch(cells: readonly number[]): Promise<number>;
  /** The reading at a mark of the last batch; without one, as the run stands. */
  read(mark?: number): Promise<Reading>;
}

export interface Backend {
  readonly name: BackendName;
  /** The adapter or the processor, for people to read. */
  readonly adapter: string;
  /** Whether this is a GPU that is emulated on the CPU. */
  readonly software?: boolean;
  readonly threads?: number;
  /** What runs its kernels. The reference has none. */
  readonly engine?: Engine;
  readonly recording?: Recording;
  /** Why it was chosen, if the user would not expect it. */
  note?: string;
  advance(batch: Batch): Promise<Progress>;
  write(contents: Contents): Promise<void>;
  read(part: keyof Contents): Promise<Float64Array>;
  /** The state of a few cells, without fetching the rest. */
  readCells(cells: readonly number[]): Promise<Float64Array>;
  /** By cell: the inverse of the longest step that it allowed last. Only for adaptive steps. */
  readRates(): Promise<Float64Array>;
  clearLedger(): void;
  /** Evaluates the model's inputs again, after the data behind them has changed. */
  reloadInputs(): void;
  dispose(): void;
}

/** The ledger's entries for edges. Those of sources follow. */
export function edgeEntries({ mesh, sections }: Pick<Problem, 'mesh' | 'sections'>): number {
  return mesh.boundarySides.length + 2 * (sections?.size ?? 0);
}

export function ledgerEntries(problem: Pick<Problem, 'mesh' | 'model' | 'sections'>): number {
  return edgeEntries(problem) + (problem.model.hasSource ? problem.mesh.cellCount : 0);
}

/** Copies the given cells' entries out of a state. */
export function pickCells(state: ArrayLike<number>, cells: readonly number[], width: number): Float64Array {
  return Float64Array.from(
    { length: cells.length * width },
    (_, i) => state[cells[(i / width) | 0] * width + (i % width)],
  );
}
