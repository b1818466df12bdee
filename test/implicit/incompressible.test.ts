// The method `projection` against exact solutions. validation/incompressible.test.ts has the published benchmarks.
import { describe, expect, test } from 'vitest';
import { Diamonds } from '../../src/methods/staggered/diamonds.ts';
import { frameOf } from '../../src/run/frame.ts';
import { mixed, on } from '../support/polygons.ts';
import { prepare, solve } from '../support/runs.ts';
import { babikMesh, integral, kovasznayErrors, order, varied, withRun } from './support.ts';

const fluid = (viscosity, more) => ({ type: 'incompressible', viscosity, ...more });
const PERIODIC_IN_X = { left: { type: 'periodic', with: 'right' } };

/** Water between plates 1 cm apart, far out on a map, driven by 0.08 m²/s² a metre on top of the atmosphere. */
const CHANNEL = {
  constants: { x0: 512000, y0: 6245000, s: '(y - y0) / 0.01', u: 's * (1 - s) * 0.08 * 1e-4 / 2e-3' },
  mesh: { generate: 'delaunay', n: [24, 12], box: ['x0', 'y0', 'x0 + 0.02', 'y0 + 0.01'] },
  equation: fluid(1e-3),
  initial: {},
  boundaries: {
    left: { type: 'open', p: '101.325 + 0.0016' },
    right: { type: 'open', p: 101.325 },
    '*': { type: 'wall' },
  },
  sections: {
    middle: [
      ['x0 + 0.01', 'y0'],
      ['x0 + 0.01', 'y0 + 0.01'],
    ],
  },
  time: { end: 0.2 },
  exact: { vx: 'u' },
};

test("Poiseuille's flow has its speed, its discharge and its force on the walls", async () => {
  const { fields, sections, forces } = await solve(CHANNEL);
  expect(fields.vx.linf / 1e-3).toBeLessThan(0.02);
  expect(sections.middle.volume.rate / ((2 / 3) * 1e-3 * 0.01)).toBeCloseTo(1, 1);
  expect((forces.top.fx + forces.bottom.fx) / (0.0016 * 0.01)).toBeCloseTo(1, 3);
  expect(forces.top.fy / 0.02).toBeCloseTo(101.3258, 4);
});

test('an inlet without an outlet, and a lid without viscosity, are refused', async () => {
  const box = { mesh: { generate: 'diagonal', n: 4 }, initial: {}, time: { end: 1 } };
  const boundaries = { left: { type: 'open', vx: 2 }, '*': { type: 'wall' } };
  await expect(prepare({ ...box, equation: fluid(1), boundaries })).rejects.toThrow(
    /a net flow of 2 enters.*"p": 0/,
  );
  await expect(prepare('cavity', { n: 4, change: { equation: fluid(0) } })).rejects.toThrow(
    /boundaries.top: without viscosity/,
  );
  await expect(prepare('cavity', { n: 4, change: { equation: fluid(-1) } })).rejects.toThrow(
    /equation.viscosity: this must be zero or above/,
  );
});

describe('at length', { tags: ['slow'] }, () => {
  test.each(['rectangles', 'delaunay'])(
    'Taylor–Green vortices converge at second order on %s',
    async (generate) => {
      const error = async (n) => {
        const change = { mesh: { generate, n, box: [0, 0, 2, 2] }, time: { end: 0.5, dt: 0.32 / n } };
        return (await solve('taylor-green', await varied('taylor-green', { nu: 0.1 }, change))).fields.vx.l1;
      };
      expect(order(await error(32), await error(64))).toBeGreaterThan(1.9);
    },
  );

  test("Kovasznay's flow is within half as much again as the paper's table, with hanging nodes", async () => {
    const [coarse, fine] = [
      await kovasznayErrors(await babikMesh(10)),
      await kovasznayErrors(await babikMesh(20)),
    ];
    expect(coarse.velocity).toBeLessThan(1.5 * 0.183);
    expect(fine.velocity).toBeLessThan(1.5 * 0.0384);
  });

  test.each([0, 1e-3])(
    'between walls, with a viscosity of %f, the energy never grows and nothing gathers',
    async (viscosity) => {
      const initial = { vx: 'sin(17 * y + 5 * x^2)', vy: 'cos(23 * x * y) + (x < 0.4)' };
      const spec = {
        equation: fluid(viscosity),
        initial,
        boundaries: { '*': { type: 'wall' } },
        time: { end: 4 },
      };
      await withRun(spec, await on(mixed(16)), async (run) => {
        const { mesh } = run.setup.problem;
        for (let last = Number.POSITIVE_INFINITY; !run.finished; await run.advance({ steps: 1 })) {
          const speed = (await run.fields(['speed'])).get('speed');
          const energy = integral(mesh, (cell) => speed[cell] ** 2);
          expect(energy).toBeLessThan(last);
          last = energy;
        }
        const { edges, normals } = new Diamonds(mesh);
        const u = await run.backend.read('auxiliary');
        const outflows = new Float64Array(mesh.cellCount);
        for (const [at, normal] of normals.entries())
          outflows[Math.floor(at / 2 / mesh.sidesPerCell)] += normal * u[2 * edges[at >> 1] + (at & 1)];
        // In the mean square, the tolerance is 1e-6 of the speed, which is below 1, and a side is 1/16 long.
        expect(Math.hypot(...outflows) / Math.sqrt(mesh.cellCount)).toBeLessThan(1e-6 / 16);
      });
    },
  );

  test('a deep tank stays still under gravity for a week, with the hydrostatic pressure', async () => {
    const { fields } = await solve({
      mesh: { generate: 'delaunay', n: 12, box: [0, -100, 100, 0] },
      equation: fluid(1e-6, { force: [0, -9.81] }),
      initial: {},
      boundaries: { top: { type: 'open', p: 0 }, '*': { type: 'wall' } },
      time: { end: 7 * 86400 },
      exact: { p: '-9.81 * y' },
    });
    expect(fields.p.linf).toBeLessThan(1e-3);
    expect(fields.speed.max).toBeLessThan(0.01);
  });

  test("an oscillating wall makes Stokes's layer, at second order in time", async () => {
    const error = async (dt) => {
      const { fields } = await solve({
        constants: { u: 'exp(-5 * y) * cos(t - 5 * y)' },
        mesh: { generate: 'rectangles', n: [3, 400], box: [0, 0, 0.015, 2] },
        equation: fluid(0.02),
        initial: { vx: 'u' },
        boundaries: { ...PERIODIC_IN_X, '*': { type: 'wall', vx: 'u' } },
        time: { end: 12, dt },
        exact: { vx: 'u' },
      });
      return fields.vx.linf;
    };
    // Differences leave out the error in space.
    const [long, middle, short] = [await error(0.2), await error(0.1), await error(0.05)];
    expect(order(long - middle, middle - short)).toBeGreaterThan(1.8);
    expect(short).toBeLessThan(1e-3);
  });

  test('a body force against drag gives a periodic stream its speed', async () => {
    const { fields, budget } = await solve({
      mesh: { generate: 'delaunay', n: 16 },
      equation: fluid(0.05, { force: [3, 0], drag: 2 }),
      initial: { c: 'x < 0.5' },
      boundaries: { ...PERIODIC_IN_X, '*': { type: 'slip' } },
      time: { end: 1 },
      exact: { vx: '1.5 * (1 - exp(-2 * t))' },
    });
    expect(fields.vx.l1).toBeLessThan(3e-3);
    expect(budget.c.residual).toBeLessThan(2e-6);
  });

  test('tracers keep their bounds and their amounts at long steps, and a short spill is not missed', async () => {
    const { change } = await varied('vortex-street', { n: 16 });
    const boundaries = {
      inlet: {
        type: 'open',
        vx: 1,
        dye: 'abs(y) < 1 ? 3 : 2',
        spill: 't > 2 && t < 2.01 ? 1000 * (t - 2) : 0',
      },
      outlet: { type: 'open' },
      obstacle: { type: 'wall' },
      '*': { type: 'slip' },
    };
    const equation = fluid(0.005, { tracers: ['dye', 'spill'] });
    const initial = { vx: 1, dye: 2 };
    const { fields, budget } = await solve('vortex-street', {
      change: { ...change, equation, initial, boundaries, time: { end: 6, cfl: 5 } },
    });
    expect(fields.dye.min).toBeGreaterThan(2 - 1e-6);
    expect(fields.dye.max).toBeCloseTo(3, 5);
    expect(fields.spill.min).toBeGreaterThan(-1e-7);
    expect(budget.spill.final).toBeCloseTo(5 * 0.01 * 8, 4);
    expect(budget.dye.residual).toBeLessThan(2e-6);
  });

  test('its frames carry an advection case as it carries its own dye', async () => {
    const [mesh, blob] = [{ generate: 'delaunay', n: 32 }, 'exp(-40 * ((x - 0.5)^2 + (y - 0.75)^2))'];
    const files = {};
    const options = await varied('cavity', { Re: 100 }, { mesh, initial: { c: blob }, time: { end: 2 } });
    const dye = await withRun('cavity', options, async (run) => {
      for (let frame = 0; frame <= 20; frame++) {
        await run.advance({ to: frame / 10 });
        files[`${frame}.vtu`] = await frameOf(run);
      }
      return (await run.fields()).get('c');
    });
    const listed = Object.keys(files).map(
      (file, frame) => `<DataSet timestep="${frame / 10}" file="${file}"/>`,
    );
    files['frames.pvd'] = new TextEncoder().encode(
      `<VTKFile type="Collection"><Collection>${listed.join('')}</Collection></VTKFile>`,
    );
    const equation = { type: 'advection', velocity: { file: 'frames.pvd', array: 'velocity' } };
    const spec = {
      version: 2,
      mesh,
      equation,
      initial: { u: blob },
      boundaries: { '*': { type: 'wall' } },
      time: { end: 2 },
    };
    const carried = await solve(spec, { readFile: async (path) => files[path] });
    const gap = integral(carried.mesh, (cell) => Math.abs(carried.values.u[cell] - dye[cell]));
    expect(gap / carried.budget.u.final).toBeLessThan(0.08);
  });
});

test('a circle is a hole with sides of the size, and needs a radius above zero', async () => {
  const meshWith = (radius) => ({
    outline: [
      [0, 0],
      [4, 0],
      [4, 4],
      [0, 4],
    ],
    holes: [{ at: [2, 2], radius }],
    size: 0.1,
  });
  const { mesh } = (await prepare('bump', { change: { mesh: meshWith(1) } })).problem;
  expect(mesh.boundaries.find(({ name }) => name === 'hole1').count).toBe(64);
  expect(integral(mesh, () => 1)).toBeCloseTo(16 - 32 * Math.sin(Math.PI / 32), 5);
  await expect(prepare('bump', { change: { mesh: meshWith(0) } })).rejects.toThrow(/mesh.holes\[0\].radius/);
});
