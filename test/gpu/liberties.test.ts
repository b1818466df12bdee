// What must hold in whatever order a driver evaluates the shaders. test/formula/wgsl.test.ts has the functions.
import { describe, expect, test } from 'vitest';
import { surge, worstResidual } from '../shallow-water/support.ts';
import { fault, soundInAir } from '../support/faults.ts';
import { LIBERTIES } from '../support/liberties.ts';
import { solve } from '../support/runs.ts';

/** A plateau that creeps, so that most changes to it are below half a unit in its last place. */
const CYLINDER = { n: 30, end: 1, change: { time: { end: 1, cfl: 0.1 } } };

describe.each(LIBERTIES)('with sums regrouped %s', (_, arithmetic) => {
  test('a plateau keeps its mass and its bounds', async () => {
    const { budget, fields } = await solve('cylinder', { ...CYLINDER, arithmetic });
    expect(budget.u.residual).toBeLessThan(5e-7);
    expect(fields.u.max).toBeLessThan(1 + 1e-6);
    expect(fields.u.min).toBeGreaterThan(-1e-6);
  });

  test('a lake stays exactly at rest', async () => {
    expect((await solve('lake', { n: 8, steps: 50, arithmetic })).fields.maxSpeed.max).toBe(0);
  });

  test('water is kept through wetting and drying', async () => {
    const result = await solve(surge(8, 0.7), { arithmetic });
    expect(worstResidual(result)).toBeLessThan(1e-6);
    expect(result.fields.h.min).toBeGreaterThanOrEqual(0);
  });

  test('light rain adds up on deep water', async () => {
    const { fields } = await solve(fault('light-rain-lost'), { end: 600, arithmetic });
    expect(fields.level.min / ((600 * 0.1) / 3.6e6)).toBeCloseTo(1, 4);
  });

  test('a faint sound travels, and a strong blast keeps its budgets', async () => {
    expect((await solve(soundInAir(0.01), { arithmetic })).fields.p.linf).toBeLessThan(2e-4);
    expect(worstResidual(await solve('noh', { n: 12, arithmetic }))).toBeLessThan(1e-6);
  });
});

test('the mode catches a dither that is not pinned, which the plain compiler does not', async () => {
  const spoil = [['methods/muscl/staging', 'start[i] + pinned(correction', 'start[i] + (correction']];
  const residual = async (arithmetic) =>
    (await solve('cylinder', { ...CYLINDER, scheme: 'bounded', arithmetic, spoil })).budget.u.residual;
  expect(await residual(undefined)).toBeLessThan(5e-7);
  expect(await residual(LIBERTIES[0][1])).toBeGreaterThan(1e-6);
});
