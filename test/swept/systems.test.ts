import { expect, test } from 'vitest';
import { crossCheck, solve } from '../support/runs.ts';
import { orderOf, PERIODIC, WALLS } from './support.ts';

test.each([
  ['isentropic-vortex', 'rho', 24],
  ['travelling-vortex', 'rho', 30],
])('%s converges at second order', async (name, field, n) => {
  const error = async (size) => (await solve(name, { n: size })).fields[field].l1;
  expect(orderOf(await error(n), await error(2 * n))).toBeGreaterThan(1.75);
});

test('a scalar law with a source converges at second order', { tags: 'long' }, async () => {
  const error = async (n) => (await solve('gersbacher-nolte', { n })).fields.u.l1;
  expect(orderOf(await error(16), await error(32))).toBeGreaterThan(1.75);
});

// Uniform water obeys an ordinary differential equation, so only the error in time is left.
test.each([
  ['friction', { manning: 0.2 }, (t) => 2 / (1 + 9.81 * 0.04 * 2 * t)],
  // With h = 1 + t, the inverse of the discharge grows by g n² h^(-7/3).
  [
    'friction and rain',
    { manning: 0.2, rain: 1 },
    (t) => 1 / (1 + t) / (1 / 2 + 9.81 * 0.04 * 0.75 * (1 - (1 + t) ** (-4 / 3))),
  ],
])('shallow water is second order in time with %s', async (_, terms, speed) => {
  const error = async (dt) => {
    const spec = {
      version: 2,
      mesh: { generate: 'diagonal', n: 3, box: [0, 0, 30, 30] },
      equation: { type: 'shallow-water', ...terms },
      initial: { h: 1, vx: 2 },
      boundaries: PERIODIC,
      time: { end: 2, dt },
    };
    return Math.abs((await solve(spec)).fields.vx.max - speed(2));
  };
  expect(orderOf(await error(0.1), await error(0.05))).toBeGreaterThan(1.8);
});

test('a thin sheet on a slope reaches the speed at which friction balances it', async () => {
  const { probes } = await solve({
    version: 2,
    mesh: { generate: 'diagonal', n: [40, 2], box: [0, 0, 400, 20] },
    equation: { type: 'shallow-water', bed: '-0.01 * x', manning: 0.05 },
    initial: { h: 0.01 },
    boundaries: { left: { type: 'open' }, right: { type: 'open' }, ...WALLS },
    time: { end: 200 },
    probes: { middle: [250, 12] },
  });
  expect(probes.middle.vx / ((0.01 ** (2 / 3) * Math.sqrt(0.01)) / 0.05)).toBeCloseTo(1, 2);
});

test('a film that races up a bowl stays positive, and the drop keeps its water', async () => {
  const { fields, budget } = await solve('drop', { n: 50, change: { time: { end: 2, localSteps: false } } });
  expect(fields.h.min).toBe(0);
  expect(budget.h.residual).toBeLessThan(1e-7);
});

test('gas that flies apart falls back where it must, and stays positive', async () => {
  const { fields, positivityFixes } = await solve('double-rarefaction', {
    n: 50,
    change: { initial: { rho: 1, vx: 'x < 0.5 ? -20 : 20', p: 0.4 }, time: { end: 0.015 } },
  });
  expect(fields.rho.min).toBeGreaterThan(0);
  expect(fields.rho.min).toBeLessThan(1e-2);
  expect(fields.p.min).toBeGreaterThan(0);
  expect(positivityFixes).toBeGreaterThan(0);
});

test.each([
  [
    'euler',
    { type: 'euler' },
    { rho: 'hypot(x - 0.4, y - 0.5) < 0.2 ? 1 : 0.125', p: 'hypot(x - 0.4, y - 0.5) < 0.2 ? 1 : 0.1' },
  ],
  [
    'shallow water',
    { type: 'shallow-water', bed: 'x / 2', manning: 0.03, rain: 0.01 },
    { level: 'y < 0.5 ? 0.4 : 0.2', c: 'x' },
  ],
  ['a scalar law', { type: 'scalar', flux: ['u * (1 - u)', 0] }, { u: 'x < 0.5 ? 0.7 : y' }],
])('%s agrees with the reference on rectangles', async (_, equation, initial) => {
  const spec = {
    version: 2,
    mesh: { generate: 'rectangles', n: 12 },
    equation,
    initial,
    boundaries: WALLS,
    time: { end: 1 },
  };
  expect(await crossCheck(spec, { steps: 16 })).toMatchObject({ scheme: 'swept', passed: true });
});

test('the dregs that a receding shore leaves behind do not outrun the water', async () => {
  // The drop moves at 0.7 m/s, and its waves at 1 m/s.
  expect((await solve('drop', { n: 50, end: 2 })).fields.maxSpeed.max).toBeLessThan(2.7);
});
