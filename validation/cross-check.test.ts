import { expect, test } from 'vitest';
import { builtInCases } from '../src/case/built-in.ts';
import { schemes } from '../src/methods/muscl/schemes/registry.ts';
import { coarse, crossCheck, solve } from '../test/support/runs.ts';

const change = { mesh: { generate: 'delaunay', n: 20 } };

// The factor (17) jumps to zero when a rise changes sign, so rounding can switch a cell to first order.
const AMPLIFYING = /^monoslope-(mp|tvd|lsf)/;

for (const backend of ['gpu', 'simd']) {
  test.each(schemes.map(({ name }) => name))(
    `%s on ${backend}, after a full turn of the bump`,
    async (scheme) => {
      const verdict = await crossCheck('bump', { backend, scheme, change });
      console.log(backend, scheme, verdict.relativeL1.toExponential(1), verdict.rounding ?? '');
      expect(verdict.passed).toBe(true);
      if (verdict.relativeL1 > 2e-5 || verdict.rounding) expect(scheme).toMatch(AMPLIFYING);
    },
  );
}

test.each([
  ['bump', 6.2e-5],
  ['cylinder', 1.1e-2],
])('bounded at n = 160: the %s is within %f, and in [0, 1]', async (name, most) => {
  const { fields, budget } = await solve(name, { n: 160, scheme: 'bounded', threads: 2 });
  console.log(name, fields.u, budget.u.residual);
  expect(fields.u.l1).toBeLessThanOrEqual(most);
  expect(fields.u.min).toBeGreaterThan(-1e-6);
  expect(fields.u.max).toBeLessThan(1 + 1e-6);
  expect(budget.u.residual).toBeLessThan(1e-6);
});

test.each([...builtInCases.keys()])('%s starts alike on gpu and on the reference', async (name) => {
  const verdict = await crossCheck(name, {
    backend: 'gpu',
    ...(await coarse(name)),
    steps: 8,
    tolerance: 2e-5,
  });
  expect(verdict).toMatchObject({ steps: 8, passed: true });
});
