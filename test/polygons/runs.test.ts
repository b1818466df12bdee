import { describe, expect, test } from 'vitest';
import { verifyRun } from '../../src/analysis/verify/verify.ts';
import { sidesOf } from '../../src/mesh/sides.ts';
import { Reconstruction } from '../../src/methods/muscl/reference/reconstruction.ts';
import { summarise } from '../../src/run/summary.ts';
import { checkerboard, distorted, mixed, on } from '../support/polygons.ts';
import { EXPLICIT_EQUATIONS, prepare, solve, start } from '../support/runs.ts';
import { EQUATION_CASES, POLYGON_SCHEMES } from './cases.ts';

const WALLS = { '*': { type: 'wall' } };
const PERIODIC = { left: { type: 'periodic', with: 'right' }, bottom: { type: 'periodic', with: 'top' } };
const orderOf = (coarse, fine) => Math.log2(coarse / fine);

async function checked(type, scheme, backend, mesh) {
  const run = await start(
    { ...EQUATION_CASES[type], time: { end: 1 } },
    { scheme, backend, ...(await on(mesh)) },
  );
  const verdict = await verifyRun(run, { steps: 8 });
  const { budget } = await summarise(run);
  run.dispose();
  expect(verdict, JSON.stringify(verdict.worst)).toMatchObject({ passed: true });
  for (const { residual } of Object.values(budget)) expect(residual).toBeLessThan(1e-6);
}

// validation/polygons tries every scheme with every equation.
describe.each(
  EXPLICIT_EQUATIONS.map((type, index) => [type, POLYGON_SCHEMES[index], POLYGON_SCHEMES[(index + 3) % 6]]),
)('%s', (type, first, second) => {
  test(`conserves and agrees with the reference, with ${first} on hanging nodes`, () =>
    checked(type, first, 'simd', checkerboard(4)));
  test(`does so on a GPU, with ${second} on a mixed mesh`, { tags: 'slow' }, () =>
    checked(type, second, 'gpu', mixed(5)),
  );
});

test('other schemes are refused, with the list of those that run', { tags: 'long' }, async () => {
  const options = { scheme: 'multislope-van-leer-q', change: { mesh: { generate: 'rectangles', n: 4 } } };
  const { message } = await prepare('bump', options).catch((error) => error);
  expect(message).toMatch(/"multislope-van-leer-q" does not suit a mesh of polygons/);
  expect(/These do: (.*)\./.exec(message)[1].split(', ').sort()).toEqual(
    [...POLYGON_SCHEMES, 'swept'].toSorted(),
  );
});

test.each([distorted, mixed, checkerboard])(
  'bounded keeps bounds at the longest step, and is second order, on %o',
  async (make) => {
    const rough = {
      initial: { u: 'sin(1e4 * x * y) > 0 ? 1 : 0' },
      exact: {},
      time: { end: 0.3, cfl: 1, integrator: 'euler' },
    };
    const { fields, budget } = await solve('bump', { change: rough, ...(await on(make(12))) });
    expect(fields.u.min).toBeGreaterThan(-1e-6);
    expect(fields.u.max).toBeLessThan(1 + 1e-6);
    expect(budget.u.residual).toBeLessThan(1e-6);
    const error = async (n) => (await solve('bump', { end: 0.5, ...(await on(make(n))) })).fields.u.l1;
    expect(orderOf(await error(32), await error(64))).toBeGreaterThan(1.8);
  },
);

test.each(['monoslope-qp', 'monoslope-lp'])(
  'on rectangles, %s is minmod (Theorem 3.3 of Gersbacher and Nolte)',
  async (scheme) => {
    const change = {
      mesh: { generate: 'rectangles', n: [7, 5] },
      initial: { u: 'sin(5 * x + 9 * y^2)' },
      boundaries: PERIODIC,
    };
    const { problem, initialState: u } = await prepare('bump', { scheme, change });
    const reconstruction = new Reconstruction(problem);
    reconstruction.compute(u, 0);
    for (let cell = 0; cell < u.length; cell++) {
      const jumps = sidesOf(problem.mesh, cell).map((side) => u[problem.mesh.twins[side] >> 2] - u[cell]);
      jumps.forEach((ahead, k) => {
        const minmod = [0, ahead, -jumps[(k + 2) % 4]].sort((a, b) => a - b)[1];
        expect(reconstruction.faces[4 * cell + k] - u[cell]).toBeCloseTo(minmod / 2, 10);
      });
    }
  },
);

test.each(['monoslope-lsf', 'monoslope-qp', 'monoslope-lp'])(
  '%s keeps its slopes where nothing varies across rectangles',
  async (scheme) => {
    const u = 'sin(2 * pi * (x - t))';
    const spec = {
      equation: { type: 'advection', velocity: [1, 0] },
      initial: { u },
      exact: { u },
      boundaries: PERIODIC,
      time: { end: 0.3 },
    };
    const error = async (n) =>
      (await solve({ ...spec, mesh: { generate: 'rectangles', n: [n, 3] } }, { scheme })).fields.u.l1;
    expect(orderOf(await error(60), await error(120))).toBeGreaterThan(1.8);
  },
);

test('a lake with islands stays at rest, at map coordinates', async () => {
  const mesh = checkerboard(6, ([x, y]) => [5e5 + 900 * x, 6e6 + 900 * y]);
  const equation = { type: 'shallow-water', bed: '300 + 9 * sin(x / 70) * cos(y / 90)' };
  const { fields } = await solve(
    { equation, initial: { level: 304 }, boundaries: WALLS, time: { end: 200 } },
    await on(mesh),
  );
  expect(fields.h.min).toBe(0);
  expect(fields.speed.max).toBe(0);
});

test('a dam breaks onto dry polygons as Ritter says, and keeps its tracer in bounds', async () => {
  const h = 'clamp(2 * sqrt(9.81) - (x - 0.4) / max(t, 1e-9), 0, 3 * sqrt(9.81))^2 / (9 * 9.81)';
  const spec = {
    equation: { type: 'shallow-water' },
    initial: { h, c: 'y > 0.5' },
    exact: { h },
    boundaries: WALLS,
    time: { end: 0.07 },
  };
  const { fields } = await solve(spec, await on(checkerboard(20)));
  // The solution has kinks, so the order is 1.
  expect(orderOf(fields.h.l1, (await solve(spec, await on(checkerboard(40)))).fields.h.l1)).toBeGreaterThan(
    0.9,
  );
  expect(Math.min(fields.h.min, fields.c.min)).toBeGreaterThan(-1e-6);
  expect(fields.c.max).toBeLessThan(1 + 1e-5);
});

test('a strong blast stays positive on hanging nodes', async () => {
  const initial = { rho: 1, p: 'hypot(x - 0.5, y - 0.5) < 0.1 ? 1e4 : 1e-4' };
  const spec = { version: 2, equation: { type: 'euler' }, initial, boundaries: WALLS, time: { end: 0.01 } };
  const { fields, budget } = await solve(spec, await on(checkerboard(10)));
  expect(Math.min(fields.p.min, fields.rho.min)).toBeGreaterThan(0);
  expect(budget.energy.residual).toBeLessThan(1e-6);
});

test('diffusion is second order on distorted quadrilaterals', async () => {
  const u = 'cos(pi * x) * cos(pi * y) * exp(-2 * pi^2 * t)';
  const spec = {
    equation: { type: 'advection', diffusion: 1 },
    initial: { u },
    exact: { u },
    boundaries: WALLS,
    time: { end: 0.02 },
  };
  const error = async (n) => (await solve(spec, await on(distorted(n)))).fields.u.l1;
  expect(orderOf(await error(12), await error(24))).toBeGreaterThan(1.7);
});
