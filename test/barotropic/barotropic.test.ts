import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import {
  failuresWithoutRetry,
  meanWhere,
  noise,
  relativeError,
  strip,
  verifyAndFinish,
  worstResidual,
} from '../euler/support.ts';
import { crossCheck, prepare, solve, start, VERSION_1 } from '../support/runs.ts';

// The figures are the f64 reference's, on small meshes: a change here is a change of method.
test.each([
  ['packing', 20, 0.00026639],
  ['congestion', 20, 8.4817e-5],
  ['travelling-vortex', 12, 0.064444],
])(
  '%s at n = %i in version 1 matches the reference, conserves, and keeps its error',
  async (name, n, pinned) => {
    const result = await verifyAndFinish(name, { n, ...VERSION_1 });
    expect(result.passed).toBe(true);
    expect(worstResidual(result)).toBeLessThan(1e-6);
    expect(relativeError(result.fields.rho.l1, pinned)).toBeLessThan(2e-3);
  },
);

test('the GPU agrees with the reference', async () => {
  const verdict = await crossCheck('congestion', { backend: 'gpu', n: 20, steps: 20 });
  expect(verdict.relativeL1).toBeLessThan(2e-6);
});

test.each([
  ['monoslope-unlimited-m', 'simd'],
  ['multislope-superbee-q', 'reference'],
])('%s on %s keeps noise between vacuum and packing without shortening a step', async (scheme, backend) => {
  const spec = {
    mesh: { generate: 'delaunay', n: 12 },
    equation: { type: 'barotropic', pressure: '1e-4 * rho^2 / (2 - rho)^2', maxDensity: 2, flatten: false },
    initial: { rho: `clamp(3 * ${noise(1)} - 0.5, 0, 1.99)`, vx: `9 * ${noise(2)}`, vy: `-9 * ${noise(3)}` },
    boundaries: { '*': { type: 'wall' } },
    time: { end: 1, integrator: 'euler' },
  };
  const run = await start(spec, { scheme, backend });
  expect(await failuresWithoutRetry(run, 40).finally(() => run.dispose())).toEqual([]);
});

test("gas with p = ρ²/2 flows into a vacuum as Ritter's water does", async () => {
  const result = await solve({
    ...strip(200),
    equation: { type: 'barotropic', pressure: 'rho^2 / 2' },
    initial: { rho: 'x < 0.5' },
    time: { end: 0.2 },
    exact: { rho: 'clamp((2 - (x - 0.5) / t) / 3, 0, 1)^2' },
  });
  expect(result.fields.rho.min).toBe(0);
  expect(200 * result.fields.rho.l1).toBeLessThan(2e-3);
  expect(result.fields.vx.max).toBeLessThan(2);
});

test('an isothermal stream that hits a wall is compressed by the square of the Mach number of the shock', async () => {
  // At a speed of 1.5 c, the shock moves back at 0.5 c and so has Mach 2.
  const result = await solve({
    ...strip(100, { type: 'open', rho: 1, vx: 1.5 }, { type: 'wall' }),
    equation: { type: 'barotropic', pressure: 'rho' },
    initial: { rho: 1, vx: 1.5 },
    time: { end: 1 },
  });
  const behind = meanWhere(result, 'rho', (x) => x > 0.6);
  expect(relativeError(behind, 4)).toBeLessThan(5e-3);
});

const gas = (keys) => ({ equation: { type: 'barotropic', ...keys } });

test('a packing pressure without maxDensity gets a note', async () => {
  const { notes } = await prepare('packing', { n: 4, change: gas({ pressure: 'rho^2 / (1 - rho)' }) });
  expect(notes).toEqual([expect.stringMatching(/near rho = (0\.99|1\.0).*maxDensity/)]);
  expect((await prepare('packing', { n: 4 })).notes).toEqual([]);
});

test.each([
  [gas({ pressure: 'rho^2', maxDensity: 1 }), /equation\.maxDensity: the pressure must grow without bound/],
  [gas({ pressure: '1 - rho' }), /initial\.rho: equation\.pressure must be finite, and not falling/],
  [gas({ pressure: 'rho * x' }), /equation\.pressure/],
  [gas({}), /pressure/],
  [{ initial: { rho: 1 } }, /initial\.rho: this must be below maxDensity/],
  [{ boundaries: { '*': { type: 'open', rho: -1 } } }, /boundaries\.\*\.rho: this must not be negative/],
])('%j is refused', async (change, message) => {
  const error = await prepare('packing', { n: 4, change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
