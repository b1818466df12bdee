import { describe, expect, test } from 'vitest';
import { agreedSlope } from '../../src/equations/advection/diffusion.ts';
import { normalSlopes } from '../../src/equations/advection/normal-slopes.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { prepare, solve } from '../support/runs.ts';
import { following, order, transport } from './support.ts';

const reference = { backend: 'reference' };
const resting = { velocity: [0, 0] };

describe('diffusion', () => {
  test('a drifting, decaying Gaussian converges at second order', async () => {
    const [coarse, fine] = [await solve('gaussian', { n: 20 }), await solve('gaussian', { n: 40 })];
    expect(order(coarse, fine)).toBeGreaterThan(1.9);
    expect(fine.budget.u.sources / fine.budget.u.initial).toBeCloseTo(Math.exp(-0.5) - 1, 4);
    expect(fine.budget.u.residual).toBeLessThan(1e-6);
  });

  test('alone it converges at second order, with a diffusivity that varies and with held boundaries', async () => {
    // ∇·(D ∇u) = 0.2 (1 + x) u for D = 0.1 (1 + x) and u = exp(x + y), apart from ∇D·∇u = 0.1 u.
    const equation = { diffusion: '0.1 * (1 + x)', source: '-(1.3 + 0.2 * x) * exp(x + y - t)' };
    const run = (n) => solve(transport(equation, following('exp(x + y - t)')), { n, scheme: 'first-order' });
    expect(order(await run(8), await run(20))).toBeGreaterThan(1.9);
  });

  test.each([
    { generate: 'delaunay', n: 8 },
    { generate: 'diagonal', n: [3, 12] },
  ])('a plane stays as it is on %j', async (mesh) => {
    const change = { ...following('1 + 2 * x - 3 * y'), mesh, time: { end: 0.001 } };
    expect((await solve(transport({ diffusion: 1 }, change), reference)).fields.u.linf).toBeLessThan(1e-12);
  });

  test('no weight is negative, however distorted the mesh', () => {
    const source = generate('diagonal', 8, 8, [0, 0, 1, 1], 1);
    const points = source.points.map((value, i) => value + 0.04 * Math.sin(1000 * i * i));
    expect(Math.min(...normalSlopes(buildMesh({ ...source, points })).weights)).toBe(0);
  });

  test('a spike spreads at the right rate, keeps its total and never goes negative', async () => {
    const spike = { pointSources: [{ at: [0.5, 0.5], rate: 1 }], diffusion: 0.02 };
    const change = { initial: { u: 0 }, time: { end: 0.3, cfl: 1, integrator: 'euler' } };
    const { fields, budget, values, mesh } = await solve(transport(spike, change), { ...reference, n: 20 });
    expect(fields.u.min).toBeGreaterThanOrEqual(0);
    expect(budget.u.final).toBeCloseTo(0.3, 13);
    const [x, y] = mesh.centroids.subarray(2 * values.u.indexOf(fields.u.max));
    const squared = (cell) => (mesh.centroids[2 * cell] - x) ** 2 + (mesh.centroids[2 * cell + 1] - y) ** 2;
    const moment = values.u.reduce((sum, u, cell) => sum + u * mesh.areas[cell] * squared(cell), 0);
    // What was released a time τ ago has a mean square distance of 4 D τ.
    expect(Math.abs(moment / (2 * 0.02 * 0.3 ** 2) - 1)).toBeLessThan(0.05);
  });

  test('nothing diffuses out where the flow leaves', async () => {
    const boundaries = { left: { type: 'open', u: 1 }, right: { type: 'open', u: 0 }, '*': { type: 'wall' } };
    const { fields } = await solve(
      transport({ velocity: [1, 0], diffusion: 0.1 }, { initial: { u: 1 }, boundaries }),
    );
    expect(fields.u.min).toBeCloseTo(1, 5);
  });
});

describe('sources and decay', () => {
  test('approach their balance as the exact solution does, however fast the decay', async () => {
    const change = {
      initial: { u: 1 },
      exact: { u: 'x / 40 + (1 - x / 40) * exp(-40 * t)' },
      time: { end: 0.05 },
    };
    const { fields, budget } = await solve(transport({ ...resting, source: 'x', decay: 40 }, change));
    expect(fields.u.linf).toBeLessThan(1e-4);
    expect(budget.u.residual).toBeLessThan(1e-6);
  });

  test('each point source feeds its own cell, and two may share one', async () => {
    const places = { a: [0.2, 0.2], b: [0.8, 0.3], c: [0.5, 0.8], d: [0.1, 0.9] };
    const rates = [
      ['a', 2],
      ['b', '8 * t'],
      ['c', '3 * t^2'],
      ['b', 1],
      ['d', '-t'],
    ];
    const pointSources = rates.map(([name, rate]) => ({ at: places[name], rate }));
    const spec = transport({ ...resting, pointSources }, { initial: { u: 0 }, probes: places });
    const { values, mesh, budget } = await solve(spec);
    const amounts = [...(await prepare(spec)).probes.values()].map(
      (cell) => values.u[cell] * mesh.areas[cell],
    );
    expect(amounts).toEqual([1, 1.5, 0.125, -0.125].map((amount) => expect.closeTo(amount, 5)));
    expect(budget.u.sources).toBeCloseTo(2.5, 5);
  });
});

describe('a flow that is not divergence-free', () => {
  const squeezing = { velocity: ['0.5 - x', '0.5 - y'] };
  const notes = async (equation, change) => (await prepare(transport(equation, change))).notes.join(' ');

  test('piles u up, unless the form is advective', async () => {
    const change = following('hypot(x - 0.5, y - 0.5) * exp(t) < 0.4');
    expect((await solve(transport(squeezing, change))).fields.u.max).toBeCloseTo(Math.E, 1);
    const time = { end: 0.5, cfl: 1, integrator: 'euler' };
    const { fields, budget } = await solve(
      transport({ ...squeezing, form: 'advective' }, { ...change, time }),
      reference,
    );
    expect(fields.u.max).toBeLessThan(1 + 1e-14);
    expect(fields.u.min).toBeGreaterThan(-1e-14);
    expect(budget.u.sources).toBeLessThan(-0.2);
    expect(budget.u.residual).toBeLessThan(1e-14);
  });

  test('in the advective form converges at second order', async () => {
    const change = following('exp(-40 * ((x - 0.5)^2 + (y - 0.5)^2) * exp(2 * t))');
    const run = (n) => solve(transport({ ...squeezing, form: 'advective' }, change), { n });
    expect(order(await run(36), await run(80))).toBeGreaterThan(1.8);
  });

  test('is measured, even if it starts from rest', async () => {
    // Of two squares' four triangles, with V = (x, 0): net flows of ½ each, against flows of ½, 1, 1½ and 2.
    const change = { mesh: { generate: 'diagonal', n: [2, 1], box: [0, 0, 2, 1] }, ...following('0') };
    expect(await notes({ velocity: ['x * t', 0] }, change)).toContain('differ by 40 % on average');
    expect(await notes({ velocity: ['y', 'x'] }, change)).toBe('');
  });

  test('through a wall is reported with the name of the wall', async () => {
    const boundaries = { top: { type: 'wall' }, '*': { type: 'open' } };
    expect(await notes({ streamFunction: 'y - x / 10' }, { boundaries })).toMatch(
      /through the wall "top".*, 1\)/,
    );
    expect(await notes({ velocity: ['1 + y', 0] }, { boundaries })).toBe('');
  });
});

test.each([
  [{}, /either "velocity" or "streamFunction"/],
  [{ diffusion: 'x - 0.5' }, /equation.diffusion: this cannot be negative, but it is -0\.\d+ at \(/],
  [{ ...resting, decay: 'sqrt(x - 0.5)' }, /equation.decay: the value at/],
  [{ velocity: ['sqrt(x - 0.5)', 0] }, /equation.velocity: the value at/],
  [{ ...resting, pointSources: [{ at: [2, 0], rate: 1 }] }, /pointSources\[0\].at: no cell holds \(2, 0\)/],
  [{ ...resting, pointSources: [{ at: [0, 0], rate: '1 / t' }] }, /rate: at t = 0 this is Infinity/],
])('%j is refused', async (equation, message) => {
  await expect(prepare(transport(equation))).rejects.toThrow(message);
});

test('the agreed slope is the mean of two, but at most twice either, and zero between opposite signs', () => {
  const pairs = [
    [1, 2],
    [1, 9],
    [-9, -1],
    [1, -1],
  ];
  expect(pairs.map(([a, b]) => agreedSlope(a, b))).toEqual([1.5, 2, -2, 0]);
});
