// The method `pressure-correction` against exact solutions. validation/pressure-correction.test.ts has the papers' sizes.
import { describe, expect, test } from 'vitest';
import { Diamonds } from '../../src/methods/staggered/diamonds.ts';
import { prepare, solve } from '../support/runs.ts';
import {
  integral,
  jumpPlace,
  PRESSURE_CORRECTION as method,
  strip,
  valueAt,
  varied,
  withRun,
} from './support.ts';

const WALLS = { '*': { type: 'wall' } };
const OPEN_ENDS = { left: { type: 'open' }, right: { type: 'open' }, ...WALLS };

// On triangles, undamped kinks once hid a quarter of the jam's pressure.
test('two crowds jam at the exact density and speed, at ten times the explicit step', async () => {
  const [mesh, end] = [strip('diagonal', 200), 0.1];
  // Sound in the jam travels at 33, so no explicit step could pass h / 33.
  const result = await solve('congestion', {
    change: { method, mesh, time: { end, dt: (10 * 0.005) / 33 } },
  });
  expect(valueAt(result, 'rho', [0.5, 0.005], 0.05)).toBeCloseTo(0.99434, 4);
  expect((jumpPlace(result, 'rho', [0.6, 0.9], [0.99434, 0.7]) - 0.5) / 0.2718).toBeCloseTo(1, 2);
  expect(result.fields.rho.max).toBeLessThan(1);
});

test('keys that the method cannot take are refused, with the remedy', async () => {
  const refusal = (name, change) => expect(prepare(name, { n: 8, change })).rejects;
  await refusal('colliding-blocks', { method: 'muscl' }).toThrow(
    /equation.viscosity: .*"pressure-correction"/,
  );
  await refusal('sod', { method: 'projection' }).toThrow(/"projection" does not solve euler/);
  await refusal('sod', { method: 'presure-correction' }).toThrow(/Did you mean "pressure-correction"/);
  await refusal('sod', { method, scheme: 'swept' }).toThrow(/These do: algebraic, first-order/);
  await refusal('sod', { method, time: { end: 1, integrator: 'euler' } }).toThrow(/time.integrator/);
  await refusal('sod', { solver: {} }).toThrow(/solver: the method muscl solves no linear systems/);
  await refusal('sod', { method, solver: { tolerance: 1e-12 } }).toThrow(/solver.tolerance/);
});

describe('at length', { tags: ['slow'] }, () => {
  test('the vortex has one error from Mach 1 to Mach 1e-4, with one step, and its pressure keeps its digits', async () => {
    const runs = [];
    for (const sound of [1, 100, 1e4])
      runs.push(await solve('low-mach-vortex', await varied('low-mach-vortex', { sound, n: 50 })));
    const errors = runs.map(({ fields }) => fields.vx.l1 + fields.vy.l1);
    expect(Math.max(...errors) / Math.min(...errors)).toBeLessThan(1.05);
    expect(runs[2].fields.p.l1 / 100 / runs[1].fields.p.l1).toBeLessThan(1.2);
  });

  test.each(['rectangles', 'delaunay'])(
    'a faint pulse in air travels at the speed of sound on %s',
    async (generate) => {
      const [sound, end] = [Math.sqrt((1.4 * 101325) / 1.2), 1e-3];
      const { values, mesh } = await solve({
        method,
        constants: { rise: '0.1 * exp(-((x - 0.3) / 0.05)^2)' },
        mesh: { generate, n: [200, 4], box: [0, 0, 1, 0.02] },
        equation: { type: 'euler' },
        initial: { rho: 1.2, vx: `rise / (1.2 * ${sound})`, p: '101325 + rise' },
        boundaries: WALLS,
        time: { end, dt: 1e-5 },
      });
      const moment = (power) => integral(mesh, (cell, x) => x ** power * (values.p[cell] - 101325));
      expect((moment(1) / moment(0) - 0.3) / end / sound).toBeCloseTo(1, 2);
    },
  );

  // The states between the waves, and the shocks' speeds, are Toro's (2009, §4.3.3).
  test.each([
    ["Sod's", [0.125, 1, 0.1], 0.2, { p: 0.30313, vx: 0.92745, shock: 1.75216 }],
    ['the strong', [1, 1000, 0.01], 0.012, { p: 460.894, vx: 19.5975, shock: 23.5175 }],
  ])('%s tube has the right shock', async (_, [rho, left, right], end, star) => {
    for (const generate of ['rectangles', 'diagonal']) {
      const initial = { rho: `x < 0.5 ? 1 : ${rho}`, p: `x < 0.5 ? ${left} : ${right}` };
      const spec = {
        method,
        mesh: strip(generate, 800),
        equation: { type: 'euler' },
        initial,
        boundaries: WALLS,
        time: { end },
      };
      const result = await solve(spec);
      const contact = 0.5 + star.vx * end;
      expect(valueAt(result, 'p', [contact, 0.001], 0.01) / star.p).toBeCloseTo(1, 2);
      const speed = (jumpPlace(result, 'p', [contact, 1], [star.p, right]) - 0.5) / end;
      expect(Math.abs(speed / star.shock - 1)).toBeLessThan(0.01);
    }
  });

  test('a contact moves with the pressure and the velocity constant', async () => {
    const spec = {
      method,
      mesh: strip('delaunay', 100),
      equation: { type: 'euler' },
      initial: { rho: 'x < 0.5 ? 14.282 : 31.043', vx: 8.6898, p: 1691.6 },
      boundaries: OPEN_ENDS,
      time: { end: 0.02 },
      exact: { p: 1691.6, vx: 8.6898 },
    };
    const [start, result] = [await solve(spec, { steps: 0 }), await solve(spec)];
    const [from, to] = [start, result].map((each) => jumpPlace(each, 'rho', [0, 1], [14.282, 31.043]));
    expect(result.fields.p.linf / 1691.6).toBeLessThan(1e-5);
    expect(result.fields.vx.linf / 8.6898).toBeLessThan(1e-5);
    expect(to - from).toBeCloseTo(8.6898 * 0.02, 4);
  });

  test.each([0.01, 0.2])(
    "between walls, at a step of %f, the density stays positive and the paper's energy never grows",
    async (dt) => {
      const spec = {
        method,
        mesh: { generate: 'delaunay', n: 12 },
        equation: { type: 'barotropic', pressure: 'rho^2', viscosity: 1e-3 },
        initial: { rho: 'x < 0.5 ? 1 : 0.01', vx: 'sin(9 * y)', vy: 'x * (1 - x)' },
        boundaries: WALLS,
        time: { end: 30 * dt, dt },
      };
      await withRun(spec, {}, async (run) => {
        const { mesh } = run.setup.problem;
        const diamonds = new Diamonds(mesh);
        const { count, boundaryCount } = diamonds;
        for (let last = Number.POSITIVE_INFINITY; !run.finished; await run.advance({ steps: 1 })) {
          const [held, fields] = [await run.backend.read('auxiliary'), await run.fields()];
          const [rho, p] = [fields.get('rho'), fields.get('p')];
          const masses = diamonds.integrals((cell) => held[2 * count + boundaryCount + cell]);
          // (6.10) of Herbin, Latché and Saleh (2021).
          let energy = integral(mesh, (cell) => rho[cell] ** 2);
          for (let edge = boundaryCount; edge < count; edge++) {
            const push =
              dt *
              (p[diamonds.cellAt(edge, 1)] - p[diamonds.cellAt(edge, 0)]) *
              Math.hypot(diamonds.normal(edge, 0), diamonds.normal(edge, 1));
            energy +=
              (masses[edge] * (held[2 * edge] ** 2 + held[2 * edge + 1] ** 2) + push ** 2 / masses[edge]) / 2;
          }
          expect(energy).toBeLessThan(last);
          expect(Math.min(...rho)).toBeGreaterThan(0);
          last = energy;
        }
      });
    },
  );

  test('two crowds that part leave a vacuum, and nothing below zero', async () => {
    const { fields, budget } = await solve('congestion', {
      change: {
        method,
        mesh: strip('diagonal', 200),
        initial: { rho: 0.7, vx: '-walk' },
        time: { end: 0.2, dt: 5e-4 },
      },
    });
    expect(fields.rho.min).toBeGreaterThanOrEqual(0);
    expect(fields.rho.min).toBeLessThan(1e-3);
    expect(budget.rho.final / budget.rho.initial).toBeCloseTo(1 - 2 * (0.8 / 0.7) * 0.2, 3);
  });

  test('the blocks keep their mass, their symmetry and a density below 1', async () => {
    const { fields, budget } = await solve('colliding-blocks', { n: 24 });
    expect(budget.rho.final).toBeCloseTo(0.625, 6);
    expect(fields.vx.min).toBeCloseTo(-fields.vx.max, 4);
    expect(fields.rho.max).toBeGreaterThan(0.95);
    expect(fields.rho.max).toBeLessThan(1);
  });

  test('the crowd in the corridor comes to rest, with the weight of those behind it on the door', async () => {
    const result = await solve('corridor', { n: 20 });
    expect(result.fields.rho.max).toBeLessThan(1);
    expect(Math.abs(valueAt(result, 'vy', [0, 0.3], 0.1))).toBeLessThan(2e-3);
    // At rest, dp/dr = −ρ.
    const drop = valueAt(result, 'p', [0, 0.25], 0.08) - valueAt(result, 'p', [0, 0.45], 0.08);
    expect(drop / 0.2 / valueAt(result, 'rho', [0, 0.35], 0.08)).toBeCloseTo(1, 1);
  });
});
