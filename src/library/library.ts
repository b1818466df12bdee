// The public face of the driver. Everything exported from here is a promise to users.

import type { Verdict } from '../analysis/verify/verdict.ts';
import { verifyRun } from '../analysis/verify/verify.ts';
import { openCase } from '../case/built-in.ts';
import type { Case } from '../case/schema.ts';
import { checkCase } from '../case/schema-errors.ts';
import { setUp } from '../case/setup.ts';
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import { cellsOf, ringOf } from '../mesh/mesh.ts';
import type { Platform } from '../methods/backend.ts';
import { type BackendOptions, createBackend } from '../run/choose-backend.ts';
import { inSourceOrder } from '../run/fields.ts';
import { type Limits, Run } from '../run/run.ts';
import { type Summary, summarise } from '../run/summary.ts';
import type { Additions } from './definitions.ts';
import { type Cells, fromArrays, isInArrays, type Triangles } from './mesh-arrays.ts';

/** A case, whose mesh may also be arrays; or the name of a built-in case; or the path of a case file. */
export type CaseSource =
  | (Omit<Case, 'mesh' | 'equation'> & {
      mesh: Case['mesh'] | Triangles | Cells;
      equation: Case['equation'] | { type: string; [key: string]: unknown };
    })
  | string;

export interface SimulationOptions extends BackendOptions, Additions {
  /** Fetches the files that the case names. By default they come from disk in Node, and by `fetch` in a browser. */
  readFile?(path: string): Promise<Uint8Array>;
}

export interface Simulation {
  readonly time: number;
  readonly steps: number;
  /** The mesh, in the order in which it was given. Where `cells` are polygons, `triangles` only cover them. */
  readonly mesh: {
    readonly points: Float64Array;
    readonly triangles: Uint32Array;
    readonly cells: number[][];
  };
  /** Steps to the case's end, or to the time `to`; with `steps`, takes at most so many. */
  advance(limits?: { to?: number; steps?: number }): Promise<void>;
  /** One value for each cell. */
  field(name: string): Promise<Float64Array>;
  summary(): Promise<Summary>;
  /** Frees the device or the threads. */
  dispose(): void;
}

export interface Library {
  createSimulation(source: CaseSource, options?: SimulationOptions): Promise<Simulation>;
  /** Solves on a fast back end and on the reference, and compares. */
  verify(
    source: CaseSource,
    options?: SimulationOptions & { steps?: number; tolerance?: number },
  ): Promise<Verdict>;
}

export function libraryFor(platform: Platform, defaultReadFile: ReadFile): Library {
  async function start(source: CaseSource, options: SimulationOptions): Promise<Run> {
    const { readFile = defaultReadFile } = options;
    const arrays = typeof source !== 'string' && isInArrays(source?.mesh) ? source.mesh : undefined;
    const adds = options.equations !== undefined || options.schemes !== undefined;
    const registry = adds ? (await import('./additions.ts')).registryWith(options) : undefined;
    const file =
      typeof source === 'string'
        ? await openCase(source, readFile, registry)
        : {
            spec: checkCase(arrays ? { ...source, mesh: '' } : source, registry),
            path: '',
            readFile,
            registry,
          };
    const setup = await setUp(file, arrays && (await fromArrays(arrays)));
    return Run.start(setup, () => createBackend(setup.problem, options, platform));
  }

  return {
    createSimulation: async (source, options = {}) => simulationOf(await start(source, options)),
    async verify(source, options = {}) {
      if (options.backend === 'reference')
        throw new InputError('verify compares a fast back end with the reference: choose gpu or simd.');
      const run = await start(source, options);
      return verifyRun(run, options).finally(() => run.dispose());
    },
  };
}

function checkedLimits(run: Run, to: number | undefined, steps: number | undefined): Limits {
  if (to !== undefined && !(Number.isFinite(to) && to >= run.time)) {
    throw new InputError(`to: expected a time from the present one, ${run.time}, not ${to}.`);
  }
  if (steps !== undefined && !(Number.isInteger(steps) && steps >= 0)) {
    throw new InputError(`steps: expected a whole number from 0, not ${steps}.`);
  }
  return { to, steps };
}

function simulationOf(run: Run): Simulation {
  const { mesh } = run.setup.problem;
  let cells: number[][] | undefined;
  let disposed = false;
  let queue: Promise<unknown> = Promise.resolve();
  /** Calls take their turn, so that one that was not awaited cannot cut into another. */
  function inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = queue.then(() => {
      if (disposed) throw new InputError('This simulation has been disposed of. Create another.');
      return call();
    });
    queue = result.catch(() => undefined);
    return result;
  }
  return {
    get time() {
      return run.time;
    },
    get steps() {
      return run.steps;
    },
    mesh: Object.defineProperty({ points: mesh.source.points, triangles: mesh.source.triangles }, 'cells', {
      // Lists take much more memory than typed arrays, so they are made only if asked for.
      get: () =>
        (cells ??= Array.from({ length: mesh.cellCount }, (_, cell) => ringOf(cellsOf(mesh.source), cell))),
    }) as Simulation['mesh'],
    advance: ({ to, steps } = {}) => inTurn(() => run.advance(checkedLimits(run, to, steps))),
    field: (name) => inTurn(async () => inSourceOrder(mesh, [...(await run.fields([name])).values()][0])),
    summary: () => inTurn(() => summarise(run)),
    dispose() {
      if (!disposed) run.dispose();
      disposed = true;
    },
  };
}
