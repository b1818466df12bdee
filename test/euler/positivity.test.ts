import { expect, test } from 'vitest';
import { solve, start } from '../support/runs.ts';
import { failuresWithoutRetry, meanWhere, noise, strip, TUBES, tube, worstResidual } from './support.ts';

/** Density and pressure jump by up to six decades from cell to cell, at Mach numbers in the hundreds. */
const rough = (flux) => ({
  mesh: { generate: 'delaunay', n: 12 },
  equation: { type: 'euler', flux, flatten: false },
  initial: {
    rho: `10^(-6 * ${noise(1)})`,
    vx: `2 * ${noise(2)} - 1`,
    vy: `2 * ${noise(3)} - 1`,
    p: `10^(-6 * ${noise(4)})`,
  },
  boundaries: { '*': { type: 'wall' } },
  time: { end: 1, integrator: 'euler' },
});

test.each([
  ['bounded', 'hllc', 'simd'],
  ['monoslope-unlimited-m', 'hllc', 'simd'],
  ['monoslope-unlimited-q', 'hll', 'simd'],
  ['multislope-superbee-m', 'rusanov', 'simd'],
  ['multislope-unlimited-q', 'hll', 'reference'],
])('%s with %s on %s keeps noise positive without ever shortening a step', async (scheme, flux, backend) => {
  const run = await start(rough(flux), { scheme, backend });
  expect(await failuresWithoutRetry(run, 30).finally(() => run.dispose())).toEqual([]);
});

test('the fixes are counted alike on each back end, and conserve', async () => {
  const options = { scheme: 'multislope-van-leer-m', steps: 3 };
  const reference = await solve(rough('hllc'), { ...options, backend: 'reference' });
  const simd = await solve(rough('hllc'), options);
  expect(reference.positivityFixes).toBeGreaterThan(100);
  expect(simd.positivityFixes / reference.positivityFixes).toBeCloseTo(1, 2);
  expect(worstResidual(reference)).toBeLessThan(1e-14);
  expect(worstResidual(simd)).toBeLessThan(1e-6);
});

test('streams that part fast enough to leave a true vacuum empty the middle and stay positive', async () => {
  const states = TUBES['double-rarefaction'].map((state) => ({ ...state, vx: 10 * state.vx }));
  const result = await solve(tube(states, 0.02, 100));
  expect(result.fields.rho.min).toBeGreaterThan(0);
  expect(result.fields.p.min).toBeGreaterThan(0);
  expect(meanWhere(result, 'rho', (x) => Math.abs(x - 0.5) < 0.1)).toBeLessThan(0.01);
});

test('a gas too cold for f32 is warmed by a rounding error, with a note', async () => {
  const result = await solve({
    ...strip(40, { type: 'periodic', with: 'right' }, { type: 'periodic', with: 'left' }),
    equation: { type: 'euler' },
    initial: { rho: '2 + sin(2 * pi * x)', vx: 1, p: 1e-12 },
    time: { end: 1 },
  });
  expect(result.notes).toContainEqual(expect.stringContaining('initial pressure is too small'));
  expect(result.fields.p.min).toBeGreaterThan(0);
  expect(result.fields.p.max).toBeLessThan(1e-5);
  expect(result.budget.energy.residual).toBeLessThan(1e-5);
});
