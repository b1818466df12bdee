// Long tasks. Each has a worker to itself, so it leaves the run on show alone and can be cancelled at once.
import type { Platform } from '../../backends/backend.ts';
import { type Benchmark, type BenchmarkOptions, runBenchmark } from '../../bench/benchmark.ts';
import { buildMesh } from '../../mesh/build.ts';
import type { Box } from '../../mesh/generators.ts';
import { boundingBox } from '../../mesh/locate.ts';
import { browserPlatform } from '../../simulation/browser.ts';
import { createBackend } from '../../simulation/choose-backend.ts';
import { mapState } from '../../simulation/fields.ts';
import { override } from '../../simulation/overrides.ts';
import { Run } from '../../simulation/run.ts';
import { type Setup, setUp } from '../../simulation/setup.ts';
import { type Level, measureSeries, type Row } from '../../simulation/study.ts';
import { judge, trace, type Verdict } from '../../simulation/verify.ts';
import type { Order } from '../protocol.ts';
import { reportProgress } from './news.ts';
import { caseOf, readGiven } from './source.ts';

function platformFor(webgpu: boolean): Platform {
  return webgpu ? browserPlatform : { ...browserPlatform, gpu: async () => undefined };
}

function startRun(setup: Setup, { backend, webgpu }: Order): Promise<Run> {
  return Run.start(setup, () => createBackend(setup.problem, { backend }, platformFor(webgpu)));
}

interface Check {
  verdict: Verdict;
  /** By field: the fast back end less the reference. */
  difference: Map<string, Float64Array>;
}

/** Compares at most `steps` steps of each scheme, and no more than the case's own `verify` allows. */
export async function crossCheck(order: Order, schemes: string[], steps: number): Promise<Check[]> {
  const checks: Check[] = [];
  for (const scheme of schemes)
    checks.push(await check(await setUp(override(caseOf(order), { scheme })), order, steps));
  return checks;
}

async function check(setup: Setup, order: Order, steps: number): Promise<Check> {
  const run = await startRun(setup, order.backend === 'reference' ? { ...order, backend: 'auto' } : order);
  const options = {
    steps: Math.min(steps, setup.verifySteps ?? steps),
    onProgress: (phase: string, fraction: number) => reportProgress(`Solving on ${phase}`, fraction),
  };
  const fast = await trace(run, options);
  run.dispose();
  const { verdict, reference } = await judge(setup, fast, options);
  const { model } = setup.problem;
  const difference = new Map<string, Float64Array>();
  for (const { name, of } of model.fields.filter(({ shown }) => !shown)) {
    const expected = mapState(model, reference, of);
    difference.set(
      name,
      mapState(model, fast.final, of).map((value, cell) => value - expected[cell]),
    );
  }
  return { verdict, difference };
}

/** One series of rows for each scheme. */
export async function converge(
  order: Order,
  schemes: string[],
  levels: Level[],
  field: string,
): Promise<Row[][]> {
  const file = caseOf(order);
  const series: Row[][] = [];
  for (const scheme of schemes) {
    const rows = await measureSeries(override(file, { scheme }), levels, field, {
      start: (setup) => startRun(setup, order),
      progressBar: () => (fraction, label) => reportProgress(label, fraction),
    });
    series.push(rows);
  }
  return series;
}

export function benchmark(
  webgpu: boolean,
  options: Pick<BenchmarkOptions, 'sizes' | 'seconds'>,
): Promise<Benchmark> {
  return runBenchmark({
    ...options,
    platform: platformFor(webgpu),
    onRow: ({ backend, scheme }, done) => reportProgress(`Measured ${scheme} on ${backend}`, done),
  });
}

export interface MeshOutline {
  name: string;
  box: Box;
  boundaries: string[];
}

/** Reads the first of the named files that is a mesh. */
export async function outlineOfMesh(names: string[], files: File[]): Promise<MeshOutline> {
  const { readMesh } = await import('../../formats/read-mesh.ts');
  const failures: unknown[] = [];
  for (const name of names) {
    try {
      const mesh = buildMesh(await readMesh(name, readGiven(files)));
      return { name, box: boundingBox(mesh), boundaries: mesh.boundaries.map((boundary) => boundary.name) };
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}
