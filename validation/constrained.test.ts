import { expect, test } from 'vitest';
import { crossCheck, solve } from '../test/support/runs.ts';

/** The last row of Table 1a in Gersbacher and Nolte. */
const PUBLISHED = {
  'monoslope-lsf': { error: 5.36e-4, order: 0.97 },
  'monoslope-qp': { error: 7.31e-5, order: 1.84 },
  'monoslope-lp': { error: 1.07e-4, order: 1.74 },
};

test('the smooth nonlinear wave converges as in Table 1a', async () => {
  const last = {};
  for (const scheme of [...Object.keys(PUBLISHED), 'bounded']) {
    const errors = [];
    for (const refine of [0, 1, 2, 3, 4]) {
      const change = { mesh: { generate: 'delaunay', n: 7, seed: 5, refine } };
      errors.push((await solve('gersbacher-nolte', { scheme, change })).fields.u.l1);
    }
    last[scheme] = { error: errors[4], order: Math.log2(errors[3] / errors[4]) };
    console.log(scheme, ...errors.map((error) => error.toExponential(2)), last[scheme].order.toFixed(2));
  }
  const ranking = (rows) => Object.keys(PUBLISHED).sort((a, b) => rows[a].error - rows[b].error);
  expect(ranking(last)).toEqual(ranking(PUBLISHED));
  for (const [scheme, { order }] of Object.entries(PUBLISHED))
    expect(Math.abs(last[scheme].order - order)).toBeLessThan(0.2);
  expect(last.bounded.error).toBeLessThan(PUBLISHED['monoslope-qp'].error);
});

test.each(Object.keys(PUBLISHED))('%s for a system agrees with the reference on the gpu', async (scheme) => {
  const change = { mesh: { generate: 'delaunay', n: 12 } };
  // The least-squares fit is scaled by a discontinuous factor, so only a short run can be compared.
  const steps = scheme === 'monoslope-lsf' ? 10 : 20;
  const { relativeL1 } = await crossCheck('isentropic-vortex', { scheme, change, backend: 'gpu', steps });
  expect(relativeL1).toBeLessThan(2e-6);
});
