import { expect, test } from 'vitest';
import { TimeSeries } from '../../src/run/series.ts';
import { summarise } from '../../src/run/summary.ts';
import { readerOf } from '../data-sources/support.ts';
import { fault } from '../support/faults.ts';
import { prepare, solve, start } from '../support/runs.ts';
import { amount, basin, expectNear, G } from './support.ts';

test.each([
  ['simd', 2],
  ['gpu', 2],
  ['reference', 1],
])('on %s, a section has passed what lies beyond it', async (backend, version) => {
  const spec = fault('section-flux');
  const sections = {
    mid: [
      [100, 0],
      [100, 50],
    ],
    back: [
      [100, 60],
      [100, -10],
    ],
    inlet: [
      [0, 0],
      [0, 50],
    ],
    ring: [
      [200, 10],
      [300, 10],
      [300, 40],
      [200, 40],
      [200, 10],
    ],
  };
  const equation = { ...spec.equation, rain: undefined };
  const run = await solve({ ...spec, version, equation, sections, time: { end: 150 } }, { backend });
  expectNear(
    run.sections.mid.h.total,
    amount(run, 'h', (x) => x > 100),
    1e-5,
  );
  expectNear(
    run.sections.mid.hc.total,
    amount(run, 'hc', (x) => x > 100),
    1e-5,
  );
  expectNear(run.sections.back.h.total, -run.sections.mid.h.total, 1e-12);
  expectNear(
    run.sections.ring.h.total,
    -amount(run, 'h', (x, y) => x > 200 && x < 300 && y > 10 && y < 40),
    1e-5,
  );
  expectNear(run.sections.inlet.h.rate, 50, 1e-6);
});

const CHANNEL = {
  version: 2,
  mesh: { generate: 'delaunay', n: [80, 3], box: [0, 0, 8, 0.3] },
  equation: { type: 'advection', velocity: [2, 0] },
  initial: { u: 'exp(-2 * (x - 2)^2)' },
  boundaries: { '*': { type: 'open', u: 0 } },
  time: { end: 2.5 },
  probes: { gauge: [5, 0.15] },
};

test("a section's rate is that of the latest step, whatever its number", async () => {
  const run = await start({
    ...CHANNEL,
    initial: { u: 3 },
    boundaries: { '*': { type: 'open', u: 3 } },
    sections: {
      s: [
        [4, 0],
        [5, 0.3],
      ],
    },
  });
  for (const steps of [127, 1, 1]) {
    await run.advance({ steps });
    expectNear((await summarise(run)).sections.s.u.rate, 2 * 3 * 0.3, 1e-6);
  }
  run.dispose();
});

test('a probe reports its peak and its misfit, however seldom rows are written and wherever the run is cut', async () => {
  const { problem, probes } = await prepare(CHANNEL);
  const x = problem.mesh.centroids[2 * probes.get('gauge')];
  const rows = [0, 0.7, 1.2, 1.4, 1.9, 2.5, 3].map(
    (t) => `${t},${100 * (Math.exp(-2 * (x - 2 - 2 * t) ** 2) - 0.1)}`,
  );
  const spec = {
    ...CHANNEL,
    output: { probeEvery: 2 },
    observations: { 'gauge.u': { file: 'gauge.csv', scale: 0.01 } },
  };
  const options = { readFile: readerOf({ 'gauge.csv': `t,cm\n${rows.join('\n')}` }) };
  const whole = await solve(spec, options);
  expect(whole.peaks.gauge.u.value).toBeGreaterThan(0.96);
  expect(Math.abs(whole.peaks.gauge.u.time - (x - 2) / 2)).toBeLessThan(0.06);
  expect(whole.observations['gauge.u']).toEqual({
    count: 6,
    rms: expect.closeTo(0.1, 2),
    bias: expect.closeTo(0.1, 2),
  });

  const run = await start(spec, options);
  await run.advance({ steps: 101 });
  await summarise(run);
  const { gauges, ...snapshot } = await run.snapshot();
  await run.reset();
  await run.restore({ ...snapshot, gauges: JSON.parse(JSON.stringify(gauges)) });
  await run.advance();
  expect(await summarise(run)).toMatchObject({ peaks: whole.peaks, observations: whole.observations });
  run.dispose();
});

const DAM = basin(
  [],
  1,
  { bed: 350 },
  {
    mesh: { generate: 'scottish', n: [150, 1], box: [-30, 0, 45, 0.5] },
    initial: { h: 'x < 0 ? 1 : 0' },
    time: { end: 6 },
    probes: { reached: [10.2, 0.25], beyond: [44, 0.25] },
  },
);

test.each(['simd', 'gpu'])(
  "on %s, the maps of a dam break are Ritter's",
  { tags: 'slow' },
  async (backend) => {
    const equation = { ...DAM.equation, wetDepth: 0.1 };
    const { values, mesh, probes, notes } = await solve({ ...DAM, equation }, { backend });
    const c = Math.sqrt(G);
    for (const [cell, arrival] of values.arrival.entries()) {
      const x = mesh.centroids[2 * cell];
      // The depth (2c − x/t)² / 9g is 0.1 along one ray.
      if (x > 5 && x < 18) expectNear(arrival, x / (2 * c - 3 * Math.sqrt(0.1 * G)), 0.06);
      if (x < 0 || x > 22) expect(arrival).toBe(-1);
      if (x < 2 || x > 15) continue;
      const [h, u] = [(2 * c - x / 6) ** 2 / (9 * G), (2 / 3) * (c + x / 6)];
      expectNear(values.maxLevel[cell] - 350, h, 0.02);
      expectNear(values.maxDepthSpeed[cell], h * u, 0.02);
    }
    expect([probes.reached.dry, probes.beyond.dry]).toEqual([0, 1]);
    expect(notes).toContainEqual(expect.stringMatching(/stayed dry \(1\).*"beyond"/));
  },
);

test('probes come from a file, say when they are dry, and high water marks find the nearest wet cell', async () => {
  const marks = 'Name,X,Y,Mark\nyard,-20,0.25,351.5\nhill,44,0.25,350\nwall,-10,0.6,\nfar,20,30,1';
  const spec = {
    ...DAM,
    time: { end: 0.2 },
    probes: { file: 'marks.csv' },
    observations: { maxLevel: { file: 'marks.csv', column: 'mark' } },
  };
  const run = await start(spec, { backend: 'reference', readFile: readerOf({ 'marks.csv': marks }) });
  await run.advance();
  const { probes, observations, notes } = await summarise(run);
  expect(Object.keys(probes)).toEqual(['yard', 'hill', 'wall']);
  expect(notes).toContainEqual(expect.stringMatching(/Points of probes that lie off the mesh \(1\).*line 5/));
  const [yard, hill] = observations.maxLevel.points;
  expect(yard).toEqual({ at: [-20, 0.25], observed: 351.5, computed: 351 });
  expect(hill.distance).toBeGreaterThan(42);
  const series = new TimeSeries(run.setup);
  series.add(await run.sample());
  expect(series.csv(0).get('probes.csv')).toMatch(/,yard.dry,hill.dry,wall.dry\n.*,0,1,0\n$/);
  expect(series.plotted('level').map(({ name }) => name)).toEqual(['yard', 'hill (dry)', 'wall']);
});
