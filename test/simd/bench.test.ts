import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runBenchmark } from '../../src/analysis/bench/benchmark.ts';
import { benchmarkTable } from '../../src/analysis/bench/presentation.ts';
import { scratchFolder, trislope } from '../support/cli.ts';
import { solve } from '../support/runs.ts';

test('bench measures every back end, and writes its plot and figures', { tags: 'slow' }, async () => {
  const cwd = scratchFolder();
  const flags = ['--n', 16, '--scheme', 'multislope-van-leer-q', '--seconds', 0.01, '--out', 'out', '--json'];
  const { status, json } = await trislope(['bench', ...flags], { cwd });
  expect(status).toBe(0);
  expect(json.rows.map(({ backend }) => backend)).toEqual(['gpu', 'simd', 'reference']);
  const [gpu, simd] = json.rows;
  for (const row of [gpu, simd]) {
    expect(row).toMatchObject({ cells: 1024, dispatchesPerStage: 2 });
    // Two tables of links, the faces twice, five coefficients, four inputs and four passes over the state.
    expect(row.bytesPerCellStage / (4 * (6 + 6 + 5 + 4 + 3.67))).toBeCloseTo(1.05, 1);
    expect(row.bandwidthShare).toBeCloseTo(
      (row.bytesPerCellStage * row.cellStagesPerSecond) / row.copyBytesPerSecond,
    );
    expect(row.bandwidthShare).toBeGreaterThan(0);
  }
  expect(benchmarkTable(json.rows)[1][0]).toBe(/swiftshader/i.test(gpu.adapter) ? 'gpu (software)' : 'gpu');
  expect(JSON.parse(readFileSync(join(cwd, 'out/bench.json'), 'utf8')).rows).toEqual(json.rows);
  expect(readFileSync(join(cwd, 'out/bench.png'), 'latin1')).toMatch(/^.PNG/);
  expect(readFileSync(join(cwd, 'out/error-against-time.png'), 'latin1')).toMatch(/^.PNG/);
  const [coarse, fine] = json.accuracy;
  const alone = await solve('bump', { scheme: coarse.scheme, n: Math.sqrt(fine.cells / 4) });
  expect(fine.l1 / alone.fields.u.l1).toBeCloseTo(1, 3);
  expect(fine.l1).toBeLessThan(coarse.l1);
});

test('a missing adapter is a note, unless gpu was asked for', async () => {
  const options = {
    platform: { gpu: async () => undefined },
    sizes: [4],
    schemes: ['bounded'],
    seconds: 0.01,
  };
  const { rows, notes } = await runBenchmark(options);
  expect(rows.map(({ backend }) => backend)).toEqual(['simd', 'reference']);
  expect(notes).toEqual([expect.stringMatching(/^gpu was left out. WebGPU is not available/)]);
  await expect(runBenchmark({ ...options, backends: ['gpu'] })).rejects.toThrow('WebGPU is not available');
  await expect(runBenchmark({ ...options, backends: ['simf'] })).rejects.toThrow('Did you mean "simd"?');
});
