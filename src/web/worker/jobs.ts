// Long tasks. Each has a worker to itself, so it leaves the run on show alone and can be cancelled at once.

import { type Benchmark, type BenchmarkOptions, runBenchmark } from '../../analysis/bench/benchmark.ts';
import { type Level, measureSeries, type Row } from '../../analysis/study.ts';
import { type Verification, verifyAndDiffer } from '../../analysis/verify/verify.ts';
import { override } from '../../case/overrides.ts';
import { type Setup, setUp } from '../../case/setup.ts';
import { browserPlatform } from '../../library/browser.ts';
import type { Platform } from '../../methods/backend.ts';
import { createBackend } from '../../run/choose-backend.ts';
import { Run } from '../../run/run.ts';
import type { Order } from '../protocol.ts';
import { reportProgress } from './news.ts';
import { caseOf } from './source.ts';

function platformFor(webgpu: boolean): Platform {
  return webgpu ? browserPlatform : { ...browserPlatform, gpu: async () => undefined };
}

function startRun(setup: Setup, { backend, webgpu }: Order): Promise<Run> {
  return Run.start(setup, () => createBackend(setup.problem, { backend }, platformFor(webgpu)));
}

/** Compares at most `steps` steps of each scheme. */
export async function crossCheck(order: Order, schemes: string[], steps: number): Promise<Verification[]> {
  const checks: Verification[] = [];
  for (const scheme of schemes) {
    const setup = await setUp(override(caseOf(order), { scheme }));
    const run = await startRun(setup, order.backend === 'reference' ? { ...order, backend: 'auto' } : order);
    const onProgress = (fraction: number): void => reportProgress(`Checking ${scheme}`, fraction);
    checks.push(await verifyAndDiffer(run, { steps, onProgress }).finally(() => run.dispose()));
  }
  return checks;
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
