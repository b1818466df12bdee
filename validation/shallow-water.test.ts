import { expect, test } from 'vitest';
import { basin, worstResidual } from '../test/shallow-water/support.ts';
import { crossCheck, solve } from './support.ts';

test.each([
  ['simd', 30],
  ['gpu', 10],
])('a lake with a dry island stays at rest for 10,000 steps on %s', async (backend, n) => {
  const result = await solve('lake', { backend, n, end: 1e6, steps: 10_000 });
  console.log('lake', backend, result.fields.maxSpeed.max, worstResidual(result));
  expect(result.steps).toBe(10_000);
  expect(result.fields.h.min).toBe(0);
  expect(result.fields.maxSpeed.max).toBeLessThan(1e-4);
  expect(worstResidual(result)).toBeLessThan(1e-5);
});

test('the flood closes its budgets of water and tracer', async () => {
  const result = await solve('flood', { n: 45 });
  console.log('flood', result.budget, result.fields.c);
  expect(worstResidual(result)).toBeLessThan(1e-5);
  expect(result.fields.c.min).toBeGreaterThan(-1e-6);
  expect(result.fields.c.max).toBeLessThan(1 + 1e-6);
});

test.each(['dam-break-wet', 'dam-break-dry'])(
  '%s converges at first order, as a jump allows',
  async (name) => {
    const errors = [];
    for (const n of [100, 200, 400]) errors.push((await solve(name, { n })).fields.h.l1);
    console.log(name, errors);
    expect(Math.log2(errors[0] / errors[2]) / 2).toBeGreaterThan(0.9);
  },
);

test.each([
  [100, 3.02e-3],
  [200, 1.54e-3],
])('the drop at n = %i beats the error of Herbin et al., %f', async (n, published) => {
  const { fields } = await solve('drop', { n });
  console.log('drop', n, fields.h.l1);
  expect(fields.h.l1).toBeLessThan(published);
});

test('the partial dam break has the range of Herbin et al.', async () => {
  const { fields } = await solve('partial-dam-break');
  console.log('partial-dam-break', fields.h);
  expect(Math.abs(fields.h.max / 9.306 - 1)).toBeLessThan(0.02);
  // The least depth is in the core of an eddy, where it depends on how much a scheme smears.
  expect(Math.abs(fields.h.min / 2.149 - 1)).toBeLessThan(0.2);
});

test('a steady vortex converges at second order', async () => {
  const depth = '1 - swirl^2 / (2 * 9.81)';
  const vortex = (n) =>
    basin(
      n,
      [-5, -5, 5, 5],
      {},
      {
        constants: { swirl: '0.5 * exp((1 - x^2 - y^2) / 2)' },
        initial: { h: depth, vx: '-y * swirl', vy: 'x * swirl' },
        exact: { h: depth },
        time: { end: 3 },
      },
    );
  const errors = [(await solve(vortex(40))).fields.h.l1, (await solve(vortex(80))).fields.h.l1];
  console.log('vortex', errors);
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9);
});

for (const backend of ['simd', 'gpu']) {
  test.each(['lake', 'dam-break-wet', 'dam-break-dry', 'drop', 'partial-dam-break', 'flood'])(
    `verify passes for %s on ${backend}`,
    async (name) => {
      const verdict = await crossCheck(name, { backend, n: 24 });
      console.log('verify', name, backend, verdict.steps, verdict.relativeL1, verdict.rounding ?? '');
      expect(verdict.passed).toBe(true);
    },
  );
}
