import { expect, test } from 'vitest';
import { crossCheck } from '../support/runs.ts';
import { relativeError, verifyAndFinish, worstResidual } from './support.ts';

// The figures are the f64 reference's, on small meshes: a change here is a change of method.
test.each([
  ['sod', 40, 'l1', 5.4489e-5],
  ['double-rarefaction', 10, 'l1', 0.012838],
  ['blast', 40, 'l1', 0.0018044],
  ['isentropic-vortex', 14, 'l1', 0.9293],
  ['noh', 10, 'l1', 1.0635],
  ['mach-3-step', 8, 'max', 6.3943],
  ['double-mach', 10, 'max', 19.517],
  ['quadrants', 10, 'max', 1.5123],
])(
  '%s at n = %i in version 1 matches the reference, conserves, and keeps its density %s',
  async (name, n, figure, pinned) => {
    const time = name === 'mach-3-step' && { time: { end: 4, integrator: 'ssp-rk2' } };
    const result = await verifyAndFinish(name, { n, change: { version: 1, ...time } });
    expect(result.passed).toBe(true);
    expect(worstResidual(result)).toBeLessThan(1e-6);
    expect(relativeError(result.fields.rho[figure], pinned)).toBeLessThan(2e-3);
  },
);

test.each([
  ['double-mach', 'hllc', 'bounded'],
  ['quadrants', 'hll', 'multislope-van-leer-m'],
  ['mach-3-step', 'rusanov', 'monoslope-mp-q'],
])('%s with %s and %s is the same on the GPU as in f64', async (name, flux, scheme) => {
  const change = { equation: { type: 'euler', flux } };
  const verdict = await crossCheck(name, { backend: 'gpu', n: 8, scheme, change, steps: 10 });
  expect(verdict.relativeL1).toBeLessThan(2e-6);
});
