import { openCase } from '../../case/built-in.ts';
import type { CaseFile } from '../../case/case-file.ts';
import { override } from '../../case/overrides.ts';
import { type Setup, setUp } from '../../case/setup.ts';
import { bytesPerStage } from '../../engine/traffic.ts';
import { InputError, RunError, suggest } from '../../errors.ts';
import { fetchFile } from '../../library/browser.ts';
import { BACKENDS, type BackendName, type Platform } from '../../methods/backend.ts';
import { findScheme } from '../../methods/muscl/schemes/registry.ts';
import { createBackend } from '../../run/choose-backend.ts';
import { Run } from '../../run/run.ts';
import { type AccuracyRow, errorAgainstTime } from './accuracy.ts';
import { gpuBandwidth, simdBandwidth } from './bandwidth.ts';

const DEFAULT_CASE = 'bump';
const DEFAULT_SCHEMES = ['first-order', 'multislope-van-leer-q', 'bounded', 'swept'];
/** The cubic's set-up would outlast its measurement on the largest mesh, so it is judged by its errors alone. */
const DEFAULT_FOR_ERRORS = [...DEFAULT_SCHEMES, 'swept-cubic'];
/** For the default case: 16 thousand, 102 thousand and a million cells. */
const DEFAULT_SIZES = [64, 160, 512];
const ROUNDS = 3;

export interface BenchmarkOptions {
  platform: Platform;
  /** By default the rotating bump, with several schemes and sizes; any other case has its own. */
  file?: CaseFile;
  /** By default all, and `gpu` is then left out where there is no adapter. */
  backends?: readonly string[];
  schemes?: readonly string[];
  /** Values of `n`. */
  sizes?: readonly number[];
  threads?: number;
  /** For each measurement. */
  seconds?: number;
  /** Hears of each row as it is measured, and of the share of the work that is done. */
  onRow?(row: BenchmarkRow, done: number): void;
}

export interface BenchmarkRow {
  backend: BackendName;
  adapter: string;
  /** Whether this is a GPU that is emulated on the CPU. */
  software: boolean;
  threads?: number;
  scheme: string;
  cells: number;
  /** The median of three rounds. */
  cellStagesPerSecond: number;
  /** The reference has no bindings to count, so it lacks this and the rest. */
  bytesPerCellStage?: number;
  dispatchesPerStage?: number;
  /** Bytes read plus bytes written by a plain copy on the same device. */
  copyBytesPerSecond?: number;
  /** Above 1 where the data stays in cache. */
  bandwidthShare?: number;
}

export interface Benchmark {
  version: 1;
  rows: BenchmarkRow[];
  /** Whole runs on the fastest of the back ends, if the case has an exact solution. */
  accuracy: AccuracyRow[];
  /** What could not be measured, and why. */
  notes: string[];
}

/** Measures each back end with each scheme at each size. */
export async function runBenchmark(options: BenchmarkOptions): Promise<Benchmark> {
  const { platform, threads, seconds = 0.6 } = options;
  const file = options.file ?? (await openCase(DEFAULT_CASE, fetchFile));
  const schemes: readonly (string | undefined)[] =
    options.schemes?.map((name) => findScheme(name).name) ?? (options.file ? [undefined] : DEFAULT_SCHEMES);
  const sizes = options.sizes ?? (options.file ? [undefined] : DEFAULT_SIZES);
  const backends = options.backends?.map(checkBackend) ?? BACKENDS;
  const bandwidths = new Map<string, number>();
  const rows: BenchmarkRow[] = [];
  const notes = new Set<string>();

  async function measure(setup: Setup, name: BackendName): Promise<BenchmarkRow> {
    const run = await Run.start(setup, () =>
      createBackend(setup.problem, { backend: name, threads }, platform),
    );
    const cellStagesPerSecond = await throughput(run, seconds).finally(() => run.dispose());
    const { adapter, software = false, threads: used, engine } = run.backend;
    const { scheme, mesh } = setup.problem;
    const row = {
      backend: name,
      adapter,
      software,
      threads: used,
      scheme: scheme.name,
      cells: mesh.cellCount,
      cellStagesPerSecond,
    };
    // What an implicit step moves and dispatches depends on its iterations.
    if (!engine || setup.problem.method) return row;
    const copyBytesPerSecond =
      bandwidths.get(adapter) ??
      (await (name === 'gpu'
        ? gpuBandwidth(platform, seconds)
        : simdBandwidth(platform, used ?? 1, seconds)));
    bandwidths.set(adapter, copyBytesPerSecond);
    const bytes = bytesPerStage(engine.program) / mesh.cellCount;
    const bandwidthShare = (bytes * cellStagesPerSecond) / copyBytesPerSecond;
    return {
      ...row,
      bytesPerCellStage: bytes,
      dispatchesPerStage: engine.program.kernels.length,
      copyBytesPerSecond,
      bandwidthShare,
    };
  }

  let tried = 0;
  for (const n of sizes) {
    for (const scheme of schemes) {
      const setup = await setUp(override(file, { scheme, n }));
      if (setup.schedule.end === 0)
        throw new InputError('The case ends at t = 0, so there are no steps to time.');
      for (const name of backends) {
        tried++;
        try {
          rows.push(await measure(setup, name));
          options.onRow?.(rows[rows.length - 1], tried / (sizes.length * schemes.length * backends.length));
        } catch (error) {
          const isOptional = name === 'gpu' && !options.backends;
          if (!isOptional || !(error instanceof RunError || error instanceof InputError)) throw error;
          notes.add(`gpu was left out. ${error.message}`);
        }
      }
    }
  }
  rows.sort(
    (a, b) =>
      backends.indexOf(a.backend) - backends.indexOf(b.backend) ||
      schemes.indexOf(a.scheme) - schemes.indexOf(b.scheme),
  );
  const accuracy: AccuracyRow[] = [];
  const { backend } = rows.reduce((a, b) => (b.cellStagesPerSecond > a.cellStagesPerSecond ? b : a));
  const start = (setup: Setup): Promise<Run> =>
    Run.start(setup, () => createBackend(setup.problem, { backend, threads }, platform));
  const compared = options.schemes || options.file ? schemes : DEFAULT_FOR_ERRORS;
  if (Object.keys(file.spec.exact ?? {}).length === 0)
    notes.add('The case has no exact solution, so there is no plot of error against time.');
  else
    for (const scheme of compared)
      accuracy.push(...(await errorAgainstTime(file, scheme, seconds / 2, start)));
  return { version: 1, rows, accuracy, notes: [...notes] };
}

function checkBackend(name: string): BackendName {
  if ((BACKENDS as readonly string[]).includes(name)) return name as BackendName;
  throw new InputError(`There is no back end "${name}" to measure. ${suggest(name, BACKENDS)}`);
}

/** Cell-stages a second. A first round, which is not counted, lets code be optimised and batches grow. */
async function throughput(run: Run, seconds: number): Promise<number> {
  const rates: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    if (run.finished) await run.reset();
    const [updates, began] = [run.clock.updates, run.solveSeconds];
    await run.advance({ seconds: seconds / ROUNDS });
    rates.push((run.clock.updates - updates) / (run.solveSeconds - began));
    // A page can redraw, and a terminal can be interrupted.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return rates.slice(1).sort((a, b) => a - b)[ROUNDS >> 1];
}
