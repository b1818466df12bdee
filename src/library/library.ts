// The public face of the driver. Everything exported from here is a promise to users.

import type { Verdict } from '../analysis/verify/verdict.ts';
import { verifyRun } from '../analysis/verify/verify.ts';
import { openCase } from '../case/built-in.ts';
import type { Case } from '../case/schema.ts';
import { checkCase } from '../case/schema-errors.ts';
import { setUp } from '../case/setup.ts';
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import type { Platform } from '../methods/backend.ts';
import { type BackendOptions, createBackend } from '../run/choose-backend.ts';
import { inSourceOrder } from '../run/fields.ts';
import { type Limits, Run } from '../run/run.ts';
import { type Summary, summarise } from '../run/summary.ts';

/** A mesh held in arrays. */
export interface Triangles {
  /** x and y of each point in turn. */
  points: ArrayLike<number>;
  /** Three points for each triangle, counted from 0, in either orientation. */
  triangles: ArrayLike<number>;
  /** By name: two points for each edge. */
  boundaries?: Record<string, ArrayLike<number>>;
}

/** A case, whose mesh may also be arrays; or the name of a built-in case; or the path of a case file. */
export type CaseSource = (Omit<Case, 'mesh'> & { mesh: Case['mesh'] | Triangles }) | string;

export interface SimulationOptions extends BackendOptions {
  /** Fetches the files that the case names. By default they come from disk in Node, and by `fetch` in a browser. */
  readFile?(path: string): Promise<Uint8Array>;
}

export interface Simulation {
  readonly time: number;
  readonly steps: number;
  /** The mesh, in the order in which it was given. */
  readonly mesh: { readonly points: Float64Array; readonly triangles: Uint32Array };
  /** Steps to the case's end, or to the time `to`; with `steps`, takes at most so many. */
  advance(limits?: { to?: number; steps?: number }): Promise<void>;
  /** One value for each triangle. */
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
    const arrays = typeof source !== 'string' && isTriangles(source?.mesh) ? source.mesh : undefined;
    const file =
      typeof source === 'string'
        ? await openCase(source, readFile)
        : { spec: checkCase(arrays ? { ...source, mesh: '' } : source), path: '', readFile };
    const setup = await setUp(file, arrays && toTriangulation(arrays));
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

function isTriangles(mesh: unknown): mesh is Triangles {
  return typeof mesh === 'object' && mesh !== null && 'points' in mesh && 'triangles' in mesh;
}

function toTriangulation({ points, triangles, boundaries = {} }: Triangles): Triangulation {
  const indices = (list: ArrayLike<number>, where: string, group: number): Uint32Array => {
    const wrong = Array.prototype.findIndex.call(
      list,
      (index) => !Number.isInteger(index) || index < 0 || 2 * index >= points.length,
    );
    if (wrong >= 0)
      throw new InputError(
        `${where}[${wrong}]: ${list[wrong]} is not the index of a point. Use a flat list, counted from 0.`,
      );
    if (list.length % group !== 0)
      throw new InputError(`${where}: expected a flat list with ${group} points for each entry.`);
    return Uint32Array.from(list);
  };
  return {
    points: Float64Array.from(points),
    triangles: indices(triangles, 'mesh.triangles', 3),
    boundaries: new Map(
      Object.entries(boundaries).map(([name, edges]) => [name, indices(edges, `mesh.boundaries.${name}`, 2)]),
    ),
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
    mesh: { points: mesh.source.points, triangles: mesh.source.triangles },
    advance: ({ to, steps } = {}) => inTurn(() => run.advance(checkedLimits(run, to, steps))),
    field: (name) => inTurn(async () => inSourceOrder(mesh, [...(await run.fields([name])).values()][0])),
    summary: () => inTurn(() => summarise(run)),
    dispose() {
      if (!disposed) run.dispose();
      disposed = true;
    },
  };
}
