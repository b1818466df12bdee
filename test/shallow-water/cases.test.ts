import { expect, test } from 'vitest';
import { crossCheck, solve, VERSION_1 } from '../support/runs.ts';
import { worstResidual } from './support.ts';

test.each([
  ['dam-break-wet', 40, 1.7],
  ['dam-break-dry', 40, 1.7],
  ['drop', 16, 2.5],
])('%s converges to its exact solution', async (name, n, gain) => {
  const [coarse, fine] = [
    await solve(name, { n, ...VERSION_1 }),
    await solve(name, { n: 2 * n, ...VERSION_1 }),
  ];
  expect(fine.fields.h.l1).toBeLessThan(coarse.fields.h.l1 / gain);
  expect(fine.fields.h.min).toBeGreaterThanOrEqual(0);
  expect(worstResidual(fine)).toBeLessThan(1e-6);
  if (name === 'drop') expect(fine.fields.h.l1).toBeLessThan((3.02e-3 * 100) / 32);
});

test('the tip of a dam break does not outrun 2 √(g h)', async () => {
  const { fields } = await solve('dam-break-dry', { n: 60 });
  expect(fields.maxSpeed.max).toBeLessThan(2 * Math.sqrt(9.81));
  expect(fields.maxSpeed.max).toBeGreaterThan(1.5 * Math.sqrt(9.81));
});

test('the partial dam break keeps its water, and remembers the deepest it was', async () => {
  const result = await solve('partial-dam-break', { n: 20 });
  expect(result.budget.h.initial / (19375 * 15)).toBeCloseTo(1, 2);
  expect(worstResidual(result)).toBeLessThan(1e-6);
  expect(result.fields.h.max).toBeCloseTo(9.306, 0);
  expect(result.fields.maxDepth.max).toBeGreaterThanOrEqual(10);
});

test.each([
  ['lake', 8, 'simd'],
  ['dam-break-wet', 20, 'simd'],
  ['dam-break-dry', 20, 'simd'],
  ['partial-dam-break', 8, 'simd'],
  ['drop', 10, 'simd'],
  ['flood', 18, 'gpu'],
])('%s with n = %i agrees with the reference on %s', async (name, n, backend) => {
  const verdict = await crossCheck(name, { n, backend, steps: 40, tolerance: 2e-5 });
  expect(verdict.relativeL1).toBeLessThan(2e-5);
});
