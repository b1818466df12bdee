import { describe, expect, test } from 'vitest';
import { BlowUp } from '../../src/run/clock.ts';
import { extremes } from '../../src/run/fields.ts';
import { summarise } from '../../src/run/summary.ts';
import { crossCheck, solve, start } from '../support/runs.ts';

const periodic = { left: { type: 'periodic', with: 'right' }, bottom: { type: 'periodic', with: 'top' } };
const wave = (more = {}) => ({
  constants: { wave: 'sin(2 * pi * (x - t)) * sin(2 * pi * (y - t / 2))' },
  mesh: { generate: 'delaunay', n: 8 },
  equation: { type: 'advection', velocity: [1, 0.5] },
  initial: { u: 'wave' },
  boundaries: periodic,
  time: { end: 0.5 },
  exact: { u: 'wave' },
  ...more,
});

describe.each(['gpu', 'simd', 'reference'])('on %s', (backend) => {
  test.each([undefined, 0.01])('a run lands exactly on its output times and its end (dt %s)', async (dt) => {
    const run = await start(wave({ time: { end: 0.35, dt }, output: { every: 0.1, checkpointEvery: 0.3 } }), {
      backend,
    });
    const frames = [];
    while (!run.finished) {
      await run.advance({ until: ['frame'] });
      frames.push([run.time, run.due.checkpoint]);
    }
    expect(frames).toEqual([
      [0.1, false],
      [0.2, false],
      [0.3, true],
      [0.35, false],
    ]);
    if (dt) expect(run.steps).toBe(35);
    run.dispose();
  });

  test.each([
    ['bump', { n: 5, end: 5, scheme: 'bounded' }],
    ['swirl', { n: 8, end: 3.5, scheme: 'bounded' }],
    ['swirl', { n: 12, end: 4.5, scheme: 'swept' }],
  ])(
    '%s with %j gives the same bits however it is batched or interrupted',
    { tags: backend === 'gpu' ? ['slow'] : [] },
    async (name, options) => {
      const [whole, single, resumed] = await Promise.all(
        [0, 1, 2].map(() => start(name, { backend, ...options })),
      );
      await whole.advance();
      while (!single.finished) {
        await single.advance({ steps: 1 });
        if (single.steps === 77) await resumed.restore(structuredClone(await single.snapshot()));
      }
      await resumed.advance();
      expect(whole.steps).toBeGreaterThan(128);
      const outcome = async (run) => ({ ...(await run.snapshot()), solveSeconds: 0 });
      expect(await outcome(single)).toEqual(await outcome(whole));
      expect(await outcome(resumed)).toEqual(await outcome(whole));
      for (const run of [whole, single, resumed]) run.dispose();
    },
  );

  test('a blow-up names the time and place, and keeps the last good state', async () => {
    const inflow = { '*': { type: 'open', u: 'abs(y - 0.56) < 0.05 && x == 0 ? sqrt(0.25 - t) : 0' } };
    const run = await start(wave({ boundaries: inflow, time: { end: 1, dt: 0.004 } }), { backend });
    const error = await run.advance().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BlowUp);
    const [t, x, y] = /t = (\S+) .* at \((\S+), (\S+)\)/.exec(error.message).slice(1).map(Number);
    expect(t).toBeCloseTo(0.248, 9);
    expect(Math.hypot(x, y - 0.56)).toBeLessThan(0.3);
    expect(run.time).toBeCloseTo(0.248, 9);
    const { min, max } = extremes((await run.fields()).get('u'));
    expect(Math.max(-min, max)).toBeLessThan(1);
    run.dispose();
  });

  test('the budget counts what enters, also from a flow that starts at rest', async () => {
    const spec = wave({
      equation: { type: 'advection', velocity: ['t', 0] },
      initial: { u: 0 },
      boundaries: { left: { type: 'open', u: '3 * t * y' }, '*': { type: 'open' } },
      time: { end: 0.5 },
    });
    const run = await start(spec, { backend });
    await run.advance();
    const { budget, fields } = await summarise(run);
    const left = run.setup.problem.mesh.boundaries.findIndex(({ name }) => name === 'left');
    const rounding = backend === 'reference' ? 1e-12 : 1e-6;
    // ∫∫ 3 t² y dy dt, which the midpoint rule and SSP-RK3 get exactly.
    expect(Math.abs((await run.readTotals()).boundaries[left][0] / 0.5 ** 4 - 1)).toBeLessThan(rounding);
    expect(budget.u.residual).toBeLessThan(rounding);
    expect(fields.u.min).toBeGreaterThan(-rounding);
    run.dispose();
  });

  test('a sudden gust does not break the bounds', { tags: backend === 'gpu' ? ['long'] : [] }, async () => {
    const equation = { type: 'advection', velocity: ['abs(t - 0.3) < 0.02 ? 30 : 0.2', 0.1] };
    const { fields } = await solve(wave({ equation, initial: { u: 'x < 0.5' } }), { backend });
    expect(fields.u.min).toBeGreaterThan(-1e-6);
    expect(fields.u.max).toBeLessThan(1 + 1e-6);
  });
});

test.each([
  ['euler', 1],
  ['ssp-rk2', 2],
  ['ssp-rk3', 3],
])('%s has order %i in time', async (integrator, order) => {
  const at = async (dt) => {
    const equation = { type: 'advection', velocity: ['cos(3 * t)', 'cos(3 * t) / 2'] };
    const spec = wave({ equation, scheme: 'first-order', time: { end: 0.4, dt, integrator } });
    return (await solve(spec, { backend: 'reference' })).values.u;
  };
  const [coarse, middle, fine] = [await at(0.004), await at(0.002), await at(0.001)];
  const gap = (a, b) => a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0);
  expect(Math.log2(gap(coarse, middle) / gap(middle, fine))).toBeCloseTo(order, 1);
  const time = { end: 0.4, integrator };
  expect((await crossCheck(wave({ time }), { backend: 'gpu', tolerance: 2e-6 })).passed).toBe(true);
});

test.each([
  ['periodic sides', periodic],
  ['inflow that varies in x, y and t', { '*': { type: 'open', u: 'wave' } }],
])('a wave converges at second order with %s', async (_, boundaries) => {
  const error = async (n) => (await solve(wave({ boundaries }), { n })).fields.u.l1;
  expect(Math.log2((await error(32)) / (await error(64)))).toBeGreaterThan(1.85);
});

test('cell averages integrate a quadratic exactly', async () => {
  const spec = wave({ initial: { u: 'x^2 + 3 * x * y' }, sampling: 'average', time: { end: 0 } });
  expect((await solve(spec, { backend: 'reference' })).budget.u.initial).toBeCloseTo(1 / 3 + 3 / 4, 13);
});

test('values too small for f32 get a note, and fail verify', async () => {
  const spec = wave({ initial: { u: '1e-50 * wave' } });
  expect((await solve(spec)).notes.join()).toMatch(/below 1e-20/);
  expect((await crossCheck(spec)).passed).toBe(false);
});

test.each(['gpu', 'simd', 'reference'])(
  '%s keeps a step just within the safe one, and refuses one just past it',
  async (backend) => {
    const equation = { type: 'advection', velocity: ['1 + 1e-9 * t', 0] };
    const mesh = { generate: 'diagonal', n: 4 };
    const run = await start(wave({ mesh, equation }), { backend });
    // A third of a cell's area over the largest outflow.
    const safe = 1 / 32 / 3 / (1 / 4);
    const attempt = (dt) => run.backend.advance({ time: 0, dt, count: 0, steps: 1, stop: dt });
    expect((await attempt(0.99 * safe)).refused).toBeUndefined();
    expect((await attempt(1.01 * safe)).refused).toBeDefined();
    run.dispose();
  },
);
