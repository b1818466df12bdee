import { expect, onTestFinished, test, vi } from 'vitest';
import { TimeSeries } from '../../src/run/series.ts';
import { start } from '../support/runs.ts';

/** Runs a case as the command line does, and gives its rows and the words of each read-back on the way. */
async function record(name, options) {
  const run = await start(name, options);
  onTestFinished(() => run.dispose());
  const series = new TimeSeries(run.setup);
  run.onSample = (sample) => series.add(sample);
  const { connection } = run.backend.engine;
  const download = connection && vi.spyOn(connection, 'download');
  await run.advance();
  const sizes = download?.mock.calls.map(([slices]) => slices.reduce((sum, { words }) => sum + words, 0));
  return { rows: series.rows, totals: await run.readTotals(), sizes, steps: run.steps };
}

test('a run with probes and a source keeps its series on the device, and they are those of simd', async () => {
  const change = {
    equation: { type: 'advection', velocity: ['0.5 - y', 'x - 0.5'], source: 'x * (1 + sin(t))' },
    probes: { inside: [0.52, 0.31], outside: [0.9, 0.93] },
  };
  const [gpu, simd] = [
    await record('cylinder', { n: 24, change, backend: 'gpu' }),
    await record('cylinder', { n: 24, change }),
  ];
  expect(gpu.steps).toBeGreaterThan(256);
  expect(gpu.rows.length).toBeGreaterThan(40);
  expect(gpu.sizes.length).toBeLessThan(10);
  expect(gpu.rows.map(([time]) => time)).toEqual(simd.rows.map(([time]) => time));
  for (const [index, row] of gpu.rows.entries())
    for (const [column, value] of row.entries()) expect(value).toBeCloseTo(simd.rows[index][column], 4);
  // The source's integral over the unit square and one turn.
  expect(gpu.totals.sources[0]).toBeCloseTo(Math.PI, 5);
});

test('what is read back between frames does not grow with the mesh', async () => {
  const change = {
    equation: { type: 'advection', velocity: [1, 0], source: 1 },
    time: { end: 0.01, dt: 1e-3 },
  };
  const { sizes } = await record('cylinder', { n: 50, change, backend: 'gpu' });
  expect(Math.max(...sizes)).toBeLessThan(200);
});
