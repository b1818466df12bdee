import type { Engine } from '../engine/engine.ts';
import type { Method, Tally } from '../engine/method.ts';
import type { Threads } from '../engine/simd/threads.ts';
import type { Batch, Progress, Stepping } from '../engine/stepping.ts';
import type { Conditions } from '../equations/conditions.ts';
import type { Model } from '../equations/equation.ts';
import type { Forcing } from '../forcing/forcing.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Integrator } from './muscl/reference/integrator.ts';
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
  /** Absent for the cell-centred MUSCL method. */
  method?: Discretisation;
}

/** A way in which a step can fail, other than in a cell. */
export interface Fault {
  cause: string;
  advice: string;
  /** Whether a shorter step would not help. */
  isFinal?: boolean;
}

/** A method that has unknowns besides those of the cells. */
export interface Discretisation {
  name: string;
  /** The length of `Contents.auxiliary`. */
  auxiliarySize: number;
  /** A step reports one as a failed cell, whose number is the fault's place here plus the number of cells. */
  faults: Fault[];
  kernels(problem: Problem): Method;
  reference(problem: Problem): Integrator;
  /** Returns the auxiliary state at the start, and alters the state that was sampled to agree with it. */
  start(problem: Problem, state: Float64Array): Float64Array;
  /** For `verify`: by number of a state, the size of one whose rounding in f32 is as large as the method's own noise. */
  noiseScales(state: Float64Array): Float64Array;
}

export const methodName = ({ method }: Problem): string => method?.name ?? 'muscl';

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
  /** What the method holds besides, such as velocities on edges. It is laid out alike on all back ends. */
  auxiliary: Float64Array;
  /**
   * What has entered through each boundary edge since the ledger was cleared; then the entries of any sections; then, for a flow,
   * the latest force on each boundary edge; then, if the equation has sources, what they have added to each cell, per area. Laid out as the state is.
   */
  ledger: Float64Array;
  /** The running maximum of each peak field, one field after another. */
  peaks: Float64Array;
}

/** The state of the watched cells, laid out as `readCells` gives it, and the sums of the ledger: by boundary, for sections, for forces and for sources. */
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
export function edgeEntries({ mesh, model, sections }: Pick<Problem, 'mesh' | 'model' | 'sections'>): number {
  return (model.flow ? 2 : 1) * mesh.boundarySides.length + 2 * (sections?.size ?? 0);
}

/** The stretches of those entries that are summed: each boundary, the sections, and for a flow each boundary's force. */
export function edgeAccounts(problem: Problem): { first: number; count: number }[] {
  const { mesh, model, sections } = problem;
  const from = (start: number): { first: number; count: number }[] =>
    mesh.boundaries.map(({ first, count }) => ({ first: start + first, count }));
  const forces = model.flow ? from(edgeEntries(problem) - mesh.boundarySides.length) : [];
  return [...from(0), ...(sections?.accounts ?? []), ...forces];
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
