import { expect, test } from 'vitest';
import { schemesFor } from '../../src/methods/muscl/schemes/registry.ts';
import { crossCheck, prepare, solve, start } from '../support/runs.ts';

// The sizes are small; validation/scalar.test.ts has the convergence studies.
const SMALL = {
  'gersbacher-nolte': { change: { mesh: { generate: 'delaunay', n: 7, seed: 5, refine: 1 } } },
  burgers: { n: 16 },
  'buckley-leverett': { n: 32 },
  sedimentation: { n: 10 },
};

function expectWithin({ min, max }, low, high, label) {
  expect(min, label).toBeGreaterThan(low - 1e-6);
  expect(max, label).toBeLessThan(high + 1e-6);
}

test.each([
  ['burgers', 'simd'],
  ['sedimentation', 'simd'],
  ['gersbacher-nolte', 'gpu'],
  ['buckley-leverett', 'gpu'],
])('%s on %s agrees with the reference', async (name, backend) => {
  const { relativeL1 } = await crossCheck(name, { ...SMALL[name], backend, steps: 10 });
  expect(relativeL1).toBeLessThan(2e-6);
});

test('the smooth wave beats the best of Gersbacher and Nolte’s Table 1a at 492 cells', async () => {
  const { cells, fields, budget } = await solve('gersbacher-nolte', SMALL['gersbacher-nolte']);
  expect(cells).toBeLessThanOrEqual(492);
  expect(fields.u.l1).toBeLessThan(3.09e-3);
  expect(budget.u.residual).toBeLessThan(1e-6);
});

// A wrong shock speed, a fan left as a jump or a shock that skips the fan would each cost an error of order 1.
test.each([
  ['burgers', -0.5, 1],
  ['buckley-leverett', 0, 1],
  ['sedimentation', 0, 1],
])('%s approaches the entropy solution, within [%f, %f]', async (name, low, high) => {
  const { n } = SMALL[name];
  const [coarse, fine] = [await solve(name, { n }), await solve(name, { n: 2 * n })];
  expect(coarse.fields.u.l1 / fine.fields.u.l1).toBeGreaterThan(1.6);
  expectWithin(fine.fields.u, low, high);
  expect(fine.budget.u.residual).toBeLessThan(1e-6);
});

test('a shock and a fan stay joined under the flux u³, where unflattened slopes would part them', async () => {
  const u = 'x - 0.3 < 0.75 * t ? 1 : -min(1, sqrt((x - 0.3) / max(3 * t, 1e-12)))';
  const error = async (n) => {
    const mesh = { generate: 'delaunay', n: [n, 3], box: [0, 0, 1, 3 / n] };
    const { fields } = await solve({ ...inBox({ flux: ['u^3', 0] }, u, 0.2, 'open'), mesh, exact: { u } });
    return fields.u.l1 * n;
  };
  expect((await error(40)) / (await error(160))).toBeGreaterThan(3);
});

test('sedimentation’s two shocks move at ±1/2', async () => {
  const { mesh, values, time } = await solve('sedimentation', { n: 20 });
  const gained = (half) =>
    values.u.reduce(
      (sum, u, cell) => sum + (half(mesh.centroids[2 * cell + 1]) ? mesh.areas[cell] * (u - 0.5) : 0),
      0,
    );
  // Each shock is a jump of 1/2 across a box of width 1/2.
  expect(gained((y) => y < 0.5) / 0.25 / time).toBeCloseTo(0.5, 3);
  expect(gained((y) => y > 0.5) / 0.25 / time).toBeCloseTo(-0.5, 3);
  const between = values.u.filter((_, cell) => Math.abs(mesh.centroids[2 * cell + 1] - 0.5) < 0.1);
  expectWithin({ min: Math.min(...between), max: Math.max(...between) }, 0.5, 0.5);
});

const inBox = (equation, u, end, type = 'wall') => ({
  mesh: { generate: 'delaunay', n: 8 },
  equation: { type: 'scalar', ...equation },
  initial: { u },
  boundaries: { '*': { type } },
  time: { end },
});

test('every scheme that keeps bounds does so at each step, with walls and a flux that is not convex', async () => {
  const spec = inBox(
    { flux: ['u^2 * (1 - u)^2', '-u * (1 - u)^3'] },
    '(997 * x + 4001 * y^2) % 1 < 0.5 ? 0.25 : 0.3',
    9,
  );
  const keepers = schemesFor((await prepare(spec)).problem).filter(({ keepsBounds }) => keepsBounds);
  expect(keepers.length).toBeGreaterThan(8);
  for (const { name } of keepers) {
    const run = await start(spec, { scheme: name, change: { time: { end: 9, integrator: 'euler' } } });
    const seen = { min: 1, max: 0 };
    while (run.steps < 60) {
      await run.advance({ steps: 1 });
      const u = await run.backend.read('state');
      [seen.min, seen.max] = [Math.min(seen.min, ...u), Math.max(seen.max, ...u)];
    }
    run.dispose();
    expectWithin(seen, 0, 1, name);
  }
});

test.each(['reference', 'simd'])(
  'on %s, a flux that exists only on [0, 1] settles to its ends',
  async (backend) => {
    const spec = inBox({ flux: [0, '-u^1.5 * (1 - u)^1.5'] }, 0.5, 8);
    const { fields, budget } = await solve(spec, { backend, n: 4 });
    expectWithin(fields.u, 0, 1);
    expect(fields.u.max - fields.u.min).toBeGreaterThan(0.98);
    expect(budget.u.residual).toBeLessThan(1e-6);
  },
);

test('a uniform state stays exactly uniform in f32', async () => {
  const { fields } = await solve(inBox({ flux: ['u^2', 'exp(u)'] }, 1.9, 1, 'open'));
  expect([fields.u.min, fields.u.max]).toEqual([1.9, 1.9]);
  // A source in u, even an idle one, makes the shaders hold u whole.
  const whole = await solve(inBox({ flux: ['u^2', 'exp(u)'], source: 'max(u - 5, 0)' }, 1.9, 1, 'open'));
  expect([whole.fields.u.min, whole.fields.u.max]).toEqual([Math.fround(1.9), Math.fround(1.9)]);
});

test.each([
  ['u * (1 - u)', 0.1, 1 / (1 + 9 * Math.exp(-2))],
  ['500 * (2 - u)', 0, 2],
  ['cos(t)', 0, Math.sin(2)],
])('the source %s enters the step and the budget', async (source, initial, final) => {
  const { fields, budget } = await solve(inBox({ flux: ['u^2', 0], source }, initial, 2, 'open'), { n: 4 });
  expect(fields.u.max).toBeCloseTo(final, 3);
  expect(budget.u.sources).toBeCloseTo(final - initial, 3);
});

test('an open boundary ignores a value whose waves all leave', async () => {
  const boundaries = { right: { type: 'open', u: 3 }, '*': { type: 'open' } };
  const { fields } = await solve({ ...inBox({ flux: ['u^2 / 2', 0] }, 1, 0.3), boundaries });
  expectWithin(fields.u, 1, 1);
});
