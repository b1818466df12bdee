// The advection cases as regression tests. Those of the other equations are in their own folders.
import { expect, test } from 'vitest';
import { builtInCases, openCase } from '../../src/case/built-in.ts';
import { coarse, crossCheck, solve } from '../support/runs.ts';

function expectBoundsAndMass({ fields, budget }) {
  expect(fields.u.min).toBeGreaterThan(-1e-6);
  expect(fields.u.max).toBeLessThan(1 + 1e-6);
  expect(budget.u.residual).toBeLessThan(1e-6);
}

// The orders are those of a limited second-order scheme: 2 where smooth, 2/3 across a jump.
test.each([
  ['bump', 20, 2],
  ['cylinder', 20, 0.66],
  ['three-bodies', 25, 0.66],
])('%s keeps bounds and mass, and converges from n = %i at order %f', async (name, n, order) => {
  const [coarse, fine] = [await solve(name, { n }), await solve(name, { n: 2 * n })];
  expectBoundsAndMass(fine);
  expect(Math.log2(coarse.fields.u.l1 / fine.fields.u.l1)).toBeGreaterThan(order);
});

test('swirl keeps bounds and mass, and unwinds at second order once its filament is resolved', async () => {
  expectBoundsAndMass(await solve('swirl', { n: 16 }));
  const change = { constants: { ...(await openCase('swirl')).spec.constants, period: 1 } };
  const error = async (n) => (await solve('swirl', { n, change })).fields.u.l1;
  expect(Math.log2((await error(32)) / (await error(64)))).toBeGreaterThan(1.8);
});

test('three-bodies has turned a quarter of the way at t = π/2', async () => {
  const { probes } = await solve('three-bodies', {
    n: 40,
    end: 'pi / 2',
    change: { probes: { slotted: [0.25, 0.59], cone: [0.75, 0.5], empty: [0.5, 0.75] } },
  });
  expect(probes.slotted.u).toBeGreaterThan(0.95);
  expect(probes.cone.u).toBeGreaterThan(0.75);
  expect(probes.empty.u).toBeLessThan(1e-3);
});

test('plume takes in what the river brings, and keeps it', async () => {
  const result = await solve('plume', { end: 7200 });
  expectBoundsAndMass(result);
  // 65 % of 200 m²/s, at a mean strength of one half, to within one of the inlet's edges.
  expect(Math.abs(result.budget.u.final / (0.65 * 200 * 3600) - 1)).toBeLessThan(0.1);
  expect(result.probes.bend.u).toBeGreaterThan(0.1);
});

// validation/cross-check tries them all on gpu.
test.each([...builtInCases.keys()])('%s starts alike on simd and on the reference', async (name) => {
  const verdict = await crossCheck(name, { ...(await coarse(name)), steps: 2, tolerance: 2e-5 });
  expect(verdict).toMatchObject({ steps: 2, passed: true });
});
