import { describe, expect, test } from 'vitest';
import { crossCheck, prepare, solve, start } from '../support/runs.ts';
import { basin, G, WALLS, worstResidual } from './support.ts';

describe('rain', () => {
  test('runs off a steep plane as the kinematic wave does', async () => {
    const plane = basin(
      [20, 4],
      [0, 0, 100, 20],
      { bed: '1500 - 0.2 * x', manning: 0.03, rain: 'r' },
      {
        constants: { r: '0.05 / 3600' },
        initial: { h: 0 },
        boundaries: { right: { type: 'open' } },
        time: { end: 900, integrator: 'euler' },
        exact: { h: '(r * x * 0.03 / sqrt(0.2))^0.6' },
      },
    );
    const result = await solve(plane);
    expect(result.fields.h.l1 / result.budget.h.final).toBeLessThan(0.01);
    expect(result.budget.h.sources).toBeCloseTo((0.05 / 3600) * 2000 * 900, 3);
    expect(worstResidual(result)).toBeLessThan(1e-5);
  });

  test('on rough ground without friction neither races nor draws water in', async () => {
    const bed = '1500 - 0.05 * x + sin(0.37 * x + 0.011 * y^2) * cos(0.41 * y + 0.007 * x^2)';
    const hillside = basin(
      12,
      [0, 0, 100, 100],
      { bed, rain: 't < 100 ? 1e-4 : 0' },
      { initial: { h: 0 }, boundaries: { '*': { type: 'open' } }, time: { end: 300 } },
    );
    const { fields, budget } = await solve(hillside);
    expect(budget.h.boundary).toBeLessThan(0);
    expect(fields.speed.max).toBeLessThan(Math.sqrt(2 * G * 7));
  });

  test('that is negative takes the water there is, with its tracer, and no more', async () => {
    const pond = basin(4, [0, 0, 10, 10], { rain: -1e-3 }, { initial: { h: 0.01, c: 3 }, time: { end: 5 } });
    const half = await solve(pond);
    expect(half.fields.h.max).toBeCloseTo(0.005, 7);
    expect(half.fields.c.max).toBeCloseTo(3, 4);
    const { fields } = await solve(pond, { end: 50, backend: 'reference' });
    expect(fields.h.min).toBeGreaterThanOrEqual(0);
    expect(fields.h.max).toBeLessThan(1e-7);
  });
});

test('friction slows a uniform current as 1/u = 1/u₀ + g n² t / h^(4/3)', async () => {
  const current = basin(
    4,
    [0, 0, 10, 10],
    { manning: 0.05 },
    { initial: { h: 0.5, vx: 1.2, vy: 1.6 }, boundaries: { '*': { type: 'open' } }, time: { end: 20 } },
  );
  const expected = 1 / (1 / 2 + (G * 0.05 ** 2 * 20) / 0.5 ** (4 / 3));
  expect((await solve(current)).fields.speed.max / expected).toBeCloseTo(1, 2);
});

describe('a discharge boundary', () => {
  test('fills a dry river to its normal depth', async () => {
    const river = basin(
      [16, 2],
      [0, 0, 400, 40],
      { bed: '1500 - 0.002 * x', manning: 0.03 },
      {
        initial: { h: 0 },
        boundaries: { left: { type: 'discharge', discharge: 40 }, right: { type: 'open' } },
        time: { end: 2000 },
      },
    );
    const result = await solve(river);
    const normal = (0.03 / Math.sqrt(0.002)) ** 0.6;
    expect(result.fields.h.min / normal).toBeCloseTo(1, 2);
    expect(result.fields.h.max / normal).toBeCloseTo(1, 2);
    expect(worstResidual(result)).toBeLessThan(1e-5);
  });

  test('delivers ∫Q dt exactly into a dry valley, and leaves its banks dry', async () => {
    const valley = basin(
      [10, 10],
      [0, 0, 100, 100],
      { bed: '1500 + 0.2 * abs(y - 50) - 0.01 * x', manning: 0.03 },
      {
        initial: { h: 0 },
        boundaries: { left: { type: 'discharge', discharge: 't * (60 - t) / 100', c: 2 } },
        time: { end: 60 },
        probes: { bank: [1, 10] },
      },
    );
    const { budget, probes } = await solve(valley);
    expect(budget.h.final / (60 ** 3 / 600)).toBeCloseTo(1, 5);
    expect(budget.hc.final / (60 ** 3 / 300)).toBeCloseTo(1, 5);
    expect(probes.bank.h).toBe(0);
  });

  test('draws water off while there is some', async () => {
    const tank = basin(
      4,
      [0, 0, 10, 10],
      {},
      { initial: { h: 1 }, boundaries: { top: { type: 'discharge', discharge: -2 } }, time: { end: 10 } },
    );
    expect((await solve(tank, { backend: 'reference' })).budget.h.final).toBeCloseTo(80, 9);
    const { fields } = await solve(tank, { end: 100 });
    expect(fields.h.min).toBeGreaterThanOrEqual(0);
    expect(fields.h.max).toBeLessThan(0.05);
  });
});

test('a level boundary drives the standing tide of linear theory, 1,500 m up', async () => {
  const inlet = basin(
    [20, 2],
    [0, 0, 1000, 100],
    { bed: 1490 },
    {
      constants: { a: 0.001, k: 0.001, omega: 'k * sqrt(9.81 * 10)', shape: 'a * cos(k * x) / cos(1)' },
      initial: { level: '1500 + shape' },
      boundaries: { right: { type: 'level', level: '1500 + a * cos(omega * t)' } },
      time: { end: 'pi / omega' },
      exact: { h: '10 + shape * cos(omega * t)' },
    },
  );
  expect((await solve(inlet)).fields.h.linf).toBeLessThan(0.01 * 0.001);
});

test('a hydraulic jump behind a bump leaves the discharge even across the channel', async () => {
  const { values, mesh, probes } = await solve({
    mesh: { generate: 'scottish', n: [24, 2], box: [6, 0, 18, 1] },
    equation: { type: 'shallow-water', bed: 'max(0, 0.2 - 0.05 * (x - 10)^2)' },
    initial: { level: 0.33 },
    boundaries: {
      left: { type: 'discharge', discharge: 0.18 },
      right: { type: 'level', level: 0.33 },
      ...WALLS,
    },
    time: { end: 80 },
    probes: { upstream: [7.1, 0.25] },
  });
  // The flow is critical on the crest, which fixes the head upstream.
  const { h, vx } = probes.upstream;
  expect(h + vx ** 2 / (2 * G)).toBeCloseTo(0.2 + 1.5 * Math.cbrt(0.18 ** 2 / G), 2);
  const downstream = values.qx.filter((_, cell) => mesh.centroids[2 * cell] > 15);
  expect(Math.max(...downstream) - Math.min(...downstream)).toBeLessThan(0.1 * 0.18);
});

test('a grid can stand for the bed, and series for a discharge and a level', async () => {
  const files = {
    'bed.asc': 'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n1500 1499\n1500.5 1498\n',
    'river.csv': 't,Q\n0,0\n20,6\n',
    'tide.csv': 't,level\n0,1499.6\n20,1499.8\n',
  };
  const reach = basin(
    6,
    [0, 0, 100, 100],
    { bed: { file: 'bed.asc' } },
    {
      initial: { level: 1499.6 },
      boundaries: {
        left: { type: 'discharge', discharge: { file: 'river.csv' } },
        right: { type: 'level', level: { file: 'tide.csv' } },
      },
      time: { end: 20 },
      probes: { mouth: [99, 30] },
    },
  );
  const run = await start(reach, { readFile: async (path) => new TextEncoder().encode(files[path]) });
  await run.advance();
  const left = run.setup.problem.mesh.boundaries.findIndex(({ name }) => name === 'left');
  expect((await run.readTotals()).boundaries[left][0]).toBeCloseTo((20 * 6) / 2, 3);
  expect((await run.probes()).mouth.level).toBeCloseTo(1499.8, 1);
  run.dispose();
});

test('every boundary type agrees with the reference', async () => {
  const mixed = basin(
    6,
    [0, 0, 60, 60],
    { bed: '0.5 * sin(x / 9) * cos(y / 11) - 0.01 * x', manning: 0.04, rain: '1e-3 * sin(t + x / 20)' },
    {
      initial: { level: '0.3 + 0.1 * sin(y / 10)', vx: 0.2, c: 'x / 60' },
      boundaries: {
        left: { type: 'open', h: 0.8, vy: 0.1, c: 2 },
        right: { type: 'open' },
        bottom: { type: 'open', level: '0.3 + 0.01 * t' },
        top: { type: 'discharge', discharge: '3 * cos(t / 3)', c: 0 },
      },
      time: { end: 10 },
    },
  );
  expect((await crossCheck(mixed, { tolerance: 2e-5 })).relativeL1).toBeLessThan(2e-5);
});

test.each([
  [{}, { initial: {} }, /initial: give either the depth "h" or the "level"/],
  [{}, { initial: { h: 1, level: 1 } }, /and not both/],
  [{}, { initial: { h: 'x - 0.5' } }, /initial\.h: a depth must be zero or more/],
  [{ bed: 't' }, {}, /equation\.bed/],
  [{ bed: 'sqrt(x - 0.5)' }, {}, /equation\.bed: the value at .* must be finite/],
  [{ manning: -0.03 }, {}, /equation\.manning: this must be zero or more/],
  [{ gravity: 0 }, {}, /equation\.gravity: this must be above zero/],
  [{}, { boundaries: { left: { type: 'level' } } }, /boundaries\.left: .* needs "level"/],
  [{}, { boundaries: { left: { type: 'discharge', discharge: 'y' } } }, /whole boundary/],
  [{}, { boundaries: { left: { type: 'open', h: -1 } } }, /boundaries\.left\.h: a depth cannot be negative/],
  [{}, { boundaries: { left: { type: 'open', h: 1, level: 1 } } }, /not both/],
])('refuses %j %j', async (equation, rest, message) => {
  const spec = basin(2, [0, 0, 1, 1], equation, { initial: { h: 1 }, time: { end: 1 }, ...rest });
  await expect(prepare(spec)).rejects.toThrow(message);
});

test('the ghost of a level boundary keeps the outgoing invariant u + 2c', async () => {
  const spec = {
    mesh: { generate: 'diagonal', n: 1 },
    equation: { type: 'shallow-water', gravity: 1 },
    initial: { h: 4 },
    boundaries: { right: { type: 'level', level: 1 }, '*': { type: 'wall' } },
    time: { end: 1 },
  };
  const { mesh, model } = (await prepare(spec)).problem;
  const outer = new Float64Array(5);
  model.physics.ghosts.level(
    mesh.boundaries.find(({ name }) => name === 'right').first,
    Float64Array.of(4, 0, 0, 0, 4),
    outer,
    0,
  );
  expect([outer[0], outer[2]]).toEqual([1, 2]);
});
