import { expect, test } from 'vitest';
import { readerOf } from '../data-sources/support.ts';
import { prepare, solve } from '../support/runs.ts';
import { amount, basin, expectNear, G, rootOf } from './support.ts';

const [X, Y] = [382000, 6354000];
const MAP = [X, Y, X + 100, Y + 100];

test('inner sources bring exactly their discharge and tracer, onto dry ground at map coordinates', async () => {
  const sources = [
    { at: [X + 3, Y + 30], radius: 10, discharge: 1.97, c: 5 },
    { at: [X + 5, Y + 32], discharge: { file: 'q.csv' }, c: 1 },
    {
      within: [
        [X + 60, Y + 60],
        [X + 61, Y + 60],
        [X + 60, Y + 61],
      ],
      discharge: 0.5,
    },
  ];
  const change = { initial: { h: 0 }, time: { end: 60 } };
  const run = await solve(basin(MAP, 9, { bed: `350 + 0.01 * (x - ${X})`, manning: 0.03, sources }, change), {
    readFile: readerOf({ 'q.csv': 't,q\n0,0\n20,0\n21,4\n23,0\n60,0' }),
  });
  expectNear(amount(run, 'h'), 60 * 2.47 + 6, 1e-6);
  expectNear(amount(run, 'hc'), 60 * 1.97 * 5 + 6, 1e-6);
  expect(run.fields.c.max).toBeLessThan(5.0001);
});

test('a source is shared by the area that it covers, and a pump stops when the water is gone', async () => {
  const within = [
    [0, 0],
    [30, 0],
    [30, 100],
    [0, 100],
  ];
  const { problem } = await prepare(basin([0, 0, 100, 100], 3, { sources: [{ within, discharge: 6 }] }));
  const gain = new Float64Array(3);
  const rates = [...problem.mesh.areas.keys()].map((cell) => {
    problem.model.physics.source(cell, 0, new Float64Array(5), gain);
    return gain[0];
  });
  expect(Math.max(...rates)).toBeLessThanOrEqual(6 / 3000 + 1e-12);
  expect(rates.reduce((sum, rate, cell) => sum + rate * problem.mesh.areas[cell], 0)).toBeCloseTo(6, 12);

  const pump = { sources: [{ at: [5, 5], radius: 20, discharge: -1 }] };
  const run = await solve(basin([0, 0, 10, 10], 2, pump, { initial: { h: 0.1, c: 2 }, time: { end: 15 } }), {
    backend: 'reference',
  });
  expectNear(run.budget.h.sources, -10, 1e-3);
  expectNear(run.budget.hc.sources, -20, 1e-3);
  expect(run.fields.h.min).toBeGreaterThanOrEqual(0);
});

test('infiltration takes the salt along, and evaporation leaves it', async () => {
  const rates = { infiltration: 1e-3, evaporation: 3e-3 };
  const run = await solve(basin([0, 0, 50, 50], 3, rates, { initial: { h: 1, c: 2 }, time: { end: 125 } }));
  // d(hc)/dt = −f c and dh/dt = −(f + e), so hc goes as h^(f / (f + e)).
  expectNear(run.fields.h.max, 0.5, 1e-6);
  expectNear(run.fields.hc.max, 2 * 0.5 ** 0.25, 1e-3);
  expect(run.budget.hc.residual).toBeLessThan(1e-6);
});

const SOIL = { conductivity: 3e-6, suction: 0.11, deficit: 0.3 };
const S = SOIL.suction * SOIL.deficit;
const greenAmpt = (F) => F - S * Math.log(1 + F / S);

test('a pond soaks in as Green and Ampt say', async () => {
  const run = await solve(
    basin([0, 0, 100, 100], 2, { infiltration: SOIL }, { initial: { h: 0.5 }, time: { end: 7200 } }),
  );
  const F = rootOf((depth) => greenAmpt(depth) - SOIL.conductivity * 7200, 0, 1);
  expectNear(run.fields.infiltrated.max, F, 1e-4);
  expectNear(0.5 - run.fields.h.max, F, 1e-4);
});

test.each(['swept', 'bounded'])('rain soaks in whole until it ponds, with %s', async (scheme) => {
  // Mein and Larson (1973): ponding begins at F = S K / (rain − K).
  const [rain, K] = [1.5e-5, SOIL.conductivity];
  const ponded = (S * K) / (rain - K);
  const F = rootOf((depth) => greenAmpt(depth) - greenAmpt(ponded) - K * (3600 - ponded / rain), 0, 1);
  const change = { scheme, initial: { h: 0 }, time: { end: 3600 } };
  const run = await solve(basin([0, 0, 10, 10], 2, { rain, infiltration: SOIL }, change), {
    backend: 'reference',
  });
  expectNear(run.fields.infiltrated.max, F, 2e-3);
  expectNear(run.fields.h.max, rain * 3600 - F, 2e-3);
});

test('wind tilts a lake until its slope bears the stress', async () => {
  const equation = { wind: ['20 * min(t / 6000, 1)', 0], manning: 0.1 };
  const probes = { west: [150, 50], east: [850, 50] };
  const run = await solve(
    basin([0, 0, 1000, 100], [20, 2], equation, { initial: { h: 2 }, time: { end: 40000 }, probes }),
  );
  // g h ∂h/∂x = stress, so h² is linear in x.
  const stress = 1.2e-3 * (0.75e-3 + 0.067e-3 * 20) * 20 ** 2;
  const { centroids } = run.mesh;
  const squares = Array.from(run.values.h, (h, cell) => h * h - (2 * stress * centroids[2 * cell]) / G);
  expect(Math.max(...squares) - Math.min(...squares)).toBeLessThan(0.02 * ((2 * stress * 1000) / G));
});

test('a current turns to the right with the inertial period, and keeps its speed', async () => {
  const f = 1e-4;
  const change = {
    initial: { h: 10, vx: 0.1 },
    boundaries: { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } },
    time: { end: (1.25 * 2 * Math.PI) / f },
  };
  const { fields } = await solve(basin([0, 0, 2e4, 2e4], 3, { coriolis: f }, change));
  expectNear(fields.vy.max, -0.1, 1e-4);
  expect(Math.abs(fields.vx.max)).toBeLessThan(1e-4);
});

test.each([
  [{ sources: [{ at: [5, 5], discharge: 1, salt: 2 }] }, /sources\[0\]\.salt: unknown key/],
  [{ sources: [{ at: [50, 5], radius: 1, discharge: 1 }] }, /sources\[0\]\.at: no cell holds/],
  [{ sources: [{ discharge: 1 }] }, /give either "at"/],
  [{ sources: [{ at: [5, 5], discharge: 'x' }] }, /sources\[0\]\.discharge/],
  [{ evaporation: -1 }, /evaporation: this must be zero or more/],
  [{ infiltration: { conductivity: 1, suction: 1 } }, /deficit: this key is missing/],
])('refuses %j', async (equation, message) => {
  await expect(prepare(basin([0, 0, 10, 10], 2, equation))).rejects.toThrow(message);
});
