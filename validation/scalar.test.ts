import { expect, test } from 'vitest';
import { crossCheck, solve } from './support.ts';

test('the smooth wave beats the best of Gersbacher and Nolte’s Table 1a on every mesh', async () => {
  for (const [refine, best] of [9.86e-3, 3.09e-3, 9.09e-4, 2.61e-4, 7.31e-5].entries()) {
    const mesh = { generate: 'delaunay', n: 7, seed: 5, refine };
    const { cells, fields } = await solve('gersbacher-nolte', { change: { mesh } });
    console.log(cells, fields.u.l1.toExponential(2));
    expect(cells).toBeLessThanOrEqual(123 * 4 ** refine);
    expect(fields.u.l1).toBeLessThan(best);
  }
});

test.each([
  ['burgers', 40, -0.5],
  ['buckley-leverett', 50, 0],
  ['sedimentation', 25, 0],
])('%s converges at first order, within bounds', async (name, coarsest, low) => {
  const errors = [];
  for (const n of [coarsest, 2 * coarsest, 4 * coarsest]) {
    const { fields, budget } = await solve(name, { n });
    console.log(name, n, fields.u.l1.toExponential(2), fields.u.min, fields.u.max, budget.u.residual);
    errors.push(fields.u.l1);
    expect(fields.u.min).toBeGreaterThan(low - 1e-6);
    expect(fields.u.max).toBeLessThan(1 + 1e-6);
    expect(budget.u.residual).toBeLessThan(1e-6);
  }
  expect(Math.log2(errors[0] / errors[2]) / 2).toBeGreaterThan(0.85);
});

test('a smooth wave that passes through an inflection point converges at second order', async () => {
  const u = '0.8 * sin(2 * pi * (x - t))';
  const error = async (n) => {
    const { fields } = await solve({
      mesh: { generate: 'delaunay', n: [n, n / 20], box: [0, 0, 1, 0.05] },
      equation: {
        type: 'scalar',
        flux: ['u^3 + u', 0],
        source: `3 * (${u})^2 * 1.6 * pi * cos(2 * pi * (x - t))`,
      },
      initial: { u },
      exact: { u },
      boundaries: { left: { type: 'periodic', with: 'right' }, '*': { type: 'wall' } },
      time: { end: 0.3 },
    });
    return fields.u.l1;
  };
  const order = Math.log2((await error(100)) / (await error(200)));
  console.log(order);
  expect(order).toBeGreaterThan(1.8);
});

for (const backend of ['simd', 'gpu']) {
  test.each([
    ['gersbacher-nolte', 2],
    ['burgers', 24],
    ['buckley-leverett', 40],
    ['sedimentation', 16],
  ])(`%s passes verify on ${backend}, over a whole run`, async (name, n) => {
    const { passed, relativeL1 } = await crossCheck(name, { backend, n });
    console.log(name, backend, relativeL1);
    expect(passed).toBe(true);
  });
}
