import { expect, test } from 'vitest';
import { fault, soundInAir, WALLS } from '../support/faults.ts';
import { crossCheck } from '../support/runs.ts';

const square = { generate: 'delaunay', n: 8 };
const bump = {
  mesh: square,
  equation: { type: 'advection', velocity: ['0.5 - y', 'x - 0.5'] },
  time: { end: 1 },
};
const turning = (scheme) => ({
  ...bump,
  initial: { u: 'exp(-30 * ((x - 0.5)^2 + (y - 0.3)^2))' },
  boundaries: { '*': { type: 'open', u: 0 } },
  scheme,
});
const channel = (more) => ({
  mesh: square,
  equation: { type: 'advection', velocity: [1, 0.3] },
  initial: { u: 'sin(5 * x) * cos(4 * y)' },
  boundaries: { left: { type: 'open', u: 't > 1 ? 1 : 0' }, '*': { type: 'open', u: 0 } },
  time: { end: 1.5 },
  ...more,
});
const seiche = fault('deep-seiche-frozen', {
  mesh: { generate: 'scottish', n: [20, 1], box: [0, 0, 1e4, 500] },
});
const river = {
  mesh: { generate: 'delaunay', n: [10, 3], box: [0, 0, 100, 30] },
  equation: { type: 'shallow-water', bed: '-0.002 * x', manning: 0.03, rain: 1e-6 },
  initial: { h: 'x < 30 ? 2 : 1' },
  boundaries: { left: { type: 'discharge', discharge: 3 }, right: { type: 'level', level: 0.8 }, ...WALLS },
  time: { end: 30 },
};
const deepRain = fault('light-rain-lost', { time: { end: 60 } });
const salty = channel({
  initial: { u: '35 + 1e-5 * sin(5 * x)' },
  boundaries: { '*': { type: 'open', u: 35 } },
});
const creeping = channel({ time: { end: 1e-4, dt: 2e-8 }, mesh: { generate: 'delaunay', n: 3 } });
const upwind = ['equations/advection/upwind', 'flow(cell, k);'];
const inflow = ['equations/advection/boundaries', 'givenU(i, edge, inner[i])'];

// The last column is the kind of comparison that must be the one to see it, where only one can.
test.each([
  [
    'a limiter 1 % off',
    turning('multislope-van-leer-q'),
    ['methods/muscl/limiters/van-leer', 'return ', 'return 0.99 * '],
  ],
  [
    'a discontinuous limiter 1 % off',
    turning('monoslope-mp-m'),
    ['methods/muscl/schemes/monoslope-mp', 'return ', 'return 0.99 * '],
  ],
  ['a flux 0.1 % off', turning('bounded'), [...upwind, 'flow(cell, k) * 1.001;']],
  ['a frozen seiche', seiche, ['equations/shallow-water/values', '+ initialJump(cell, k)', '+ 0.0']],
  [
    'a seiche 1 % too fast',
    seiche,
    ['equations/shallow-water/flux', 'gravity() * slope', '1.02 * gravity() * slope'],
  ],
  [
    'no flux under 20 Pa of sound',
    soundInAir(20, 0, 20),
    ['equations/euler/edge', 'frame.length * flux;', '0.0 * flux;'],
  ],
  [
    'a flux 1 % off under 0.01 Pa',
    soundInAir(0.01, 0, 20),
    ['equations/euler/edge', 'frame.length * flux;', '1.01 * frame.length * flux;'],
  ],
  ['a faint tracer carried 1 % too fast', salty, [...upwind, 'flow(cell, k) * 1.01;']],
  ['no flux, in steps too short to show it', creeping, [...upwind, 'flow(cell, k) * 0.0;']],
  [
    'an inflow 30 % off from t = 1',
    channel({ scheme: 'monoslope-mp-m', verify: { steps: 10 } }),
    [...inflow, '1.3 * givenU(i, edge, inner[i])'],
  ],
  [
    'one boundary edge 1 % off',
    channel(),
    [...inflow, 'select(1.0, 1.01, edge % 8u == 3u) * givenU(i, edge, inner[i])'],
  ],
  [
    'a discharge 1 % off',
    river,
    ['equations/shallow-water/discharge', 'max(inflow(edge),', 'max(1.01 * inflow(edge),'],
  ],
  [
    'a level 1 mm off',
    river,
    ['equations/shallow-water/ghosts', '(givenLevel(edge) -', '(givenLevel(edge) + 0.001 -'],
  ],
  [
    'friction 2 % off',
    river,
    ['equations/shallow-water/friction', 'dt * roughness(cell)', '1.02 * dt * roughness(cell)'],
  ],
  [
    'rain 1 % off on deep water',
    deepRain,
    ['equations/shallow-water/sources', 'max(rain(cell), 0.0)', '1.01 * rain(cell)'],
  ],
  ['drizzle left out of a flood', river, ['equations/shallow-water/sources', 'max(rain(cell), 0.0)', '0.0']],
  [
    'a ledger 1 % off',
    channel(),
    ['methods/muscl/staging', 'edge, start, latest, amount)', 'edge, start, latest, times(1.01, amount))'],
    'budget',
  ],
  [
    'peaks that are not kept',
    river,
    ['methods/muscl/update', 'if (stage.latest == baseCopy())', 'if (false)'],
    'peaks',
  ],
  ['a step 2 % too long', river, ['methods/muscl/step-by-sides', '3.0 *', '2.94 *'], 'step'],
])('verify fails for %s, and passes without it', async (_, spec, change, check) => {
  expect(await crossCheck(spec)).toMatchObject({ passed: true });
  const verdict = await crossCheck(spec, { spoil: [change] });
  expect(verdict.passed).toBe(false);
  if (check) expect(verdict.worst.check).toBe(check);
});

test('on gpu too, a late fault at one boundary is found at its time and place', {
  tags: 'slow',
}, async () => {
  const spec = channel({ scheme: 'monoslope-mp-m' });
  expect(await crossCheck(spec, { backend: 'gpu' })).toMatchObject({ passed: true, time: 1.5 });
  const spoil = [[...inflow, 'select(1.0, 1.3, abs(boundaryFlow(edge)) > 0.1) * givenU(i, edge, inner[i])']];
  const { passed, time, worst } = await crossCheck(spec, { backend: 'gpu', spoil });
  expect(passed).toBe(false);
  expect(time).toBeCloseTo(1, 1);
  expect(worst.quantity).toMatch(/^u/);
  expect(worst.at?.[0] ?? 0).toBeLessThan(0.15);
});

test('amplified rounding restarts the reference, and every step is still compared', async () => {
  const verdict = await crossCheck('bump', { n: 10, scheme: 'monoslope-tvd-q' });
  expect(verdict).toMatchObject({ passed: true, time: 2 * Math.PI, comparedSteps: verdict.steps });
  expect(verdict.rounding.restarts).toBeGreaterThan(0);
});
