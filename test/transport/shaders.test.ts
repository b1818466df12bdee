import { expect, onTestFinished, test } from 'vitest';
import { verifyRun } from '../../src/analysis/verify/verify.ts';
import { summarise } from '../../src/run/summary.ts';
import { solve, start } from '../support/runs.ts';
import { following, order, transport } from './support.ts';

const open = { boundaries: { bottom: { type: 'wall' }, '*': { type: 'open', u: 'y * (1 + t)' } } };
const periodic = {
  mesh: { generate: 'scottish', n: 6 },
  boundaries: { left: { type: 'periodic', with: 'right' }, bottom: { type: 'periodic', with: 'top' } },
};
const everything = {
  velocity: ['cos(4 * t) + x * y', 'y * sin(x + t)'],
  diffusion: '0.02 * (1 + sin(5 * t + x))',
  decay: 'x + t',
  source: 'sin(y - t)',
  pointSources: [
    { at: [0.3, 0.3], rate: 0.1 },
    { at: [0.7, 0.6], rate: 't' },
  ],
  form: 'advective',
};
// 0 × ∞ on the wall y = 0.
const singular = 'y * log(y)';

const cases = {
  'every term, unsteady': transport(everything, open),
  'diffusion across periodic sides': transport({ velocity: [1, 0.5], diffusion: 0.01 }, periodic),
  'a travelling stream function, periodic': transport(
    { streamFunction: 'y + sin(2 * pi * (x - t)) / 9' },
    periodic,
  ),
  'a separable stream function, Lax–Friedrichs': transport({
    streamFunction: 'sin(pi * x) * sin(pi * y) * cos(3 * t) / 3',
    flux: 'lax-friedrichs',
  }),
  'a velocity with no value on a wall': transport({ velocity: [singular, 0], flux: 'lax-friedrichs' }, open),
  'the same, not separable': transport({ velocity: [`sin(${singular} + t)`, 0] }, open),
};

test.each(Object.keys(cases))('gpu agrees with the reference, and the budget closes: %s', async (name) => {
  const run = await start(cases[name], { backend: 'gpu' });
  onTestFinished(() => run.dispose());
  expect((await verifyRun(run, { steps: 12 })).relativeL1).toBeLessThan(2e-6);
  expect((await summarise(run)).budget.u.residual).toBeLessThan(1e-6);
});

test('a uniform flow brings u back round periodic sides, at second order', async () => {
  const u = 'sin(2 * pi * (x - t)) * sin(2 * pi * (y + t))';
  const change = { ...periodic, initial: { u }, exact: { u }, time: { end: 1 } };
  const run = (n) => solve(transport({ streamFunction: 'x + y' }, change), { n });
  expect(order(await run(16), await run(32))).toBeGreaterThan(1.9);
});

test.each([
  { velocity: ['0.5 - y', 'x - 0.5'] },
  { velocity: ['(0.5 - y) * cos(t)', '(x - 0.5) * cos(t)'], flux: 'lax-friedrichs', diffusion: 0.001 },
  { streamFunction: 'sin(3 * x - t) * y' },
])('a constant stays exactly as it is in %j', async (equation) => {
  // An inflow that changes at the very end keeps 1.9 from being taken as a background.
  const spec = transport(equation, { ...following('t < 6.5 ? 1.9 : 0'), time: { end: 7 } });
  const run = await start(spec);
  await run.advance({ to: 6.3 });
  const { fields } = await summarise(run);
  expect([fields.u.min, fields.u.max]).toEqual([Math.fround(1.9), Math.fround(1.9)]);
});

test('in the advective form a constant stays to a few bits, whatever the flow', async () => {
  const equation = { velocity: ['sin(5 * x * y)', 'x - y'], form: 'advective' };
  const { fields, budget } = await solve(transport(equation, { ...following(1.9), time: { end: 6.3 } }));
  expect(fields.u.linf).toBeLessThan(5e-7);
  expect(budget.u.residual).toBeLessThan(1e-6);
});
