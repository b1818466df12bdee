/** @module-tag slow */
import { describe, expect, test } from 'vitest';
import { crossCheck, prepare, solve } from '../support/runs.ts';
import { orderOf, PERIODIC, rotating, WALLS, withTime } from './support.ts';

const SCHEMES = ['swept', 'swept-cubic'];
const WAVE = 'sin(2 * pi * (x - t)) * sin(2 * pi * (y - t / 2))';
const wave = (mesh, boundaries) => ({
  version: 2,
  sampling: 'average',
  mesh,
  equation: { type: 'advection', velocity: [1, 0.5] },
  initial: { u: WAVE },
  exact: { u: WAVE },
  boundaries,
  time: { end: 1 },
});
/** By the midpoint rule, from 0. */
const integral = (f, to, parts = 1e5) =>
  Array.from({ length: parts }, (_, i) => f(((i + 0.5) * to) / parts)).reduce((a, b) => a + b) * (to / parts);
const errorOf = async (spec, options) => (await solve(spec, options)).fields.u.l1;

// The errors are those of an independent implementation in f64, which traces paths exactly.
test.each([
  ['swept', 7.3e-4, 1.05],
  ['swept-cubic', 1.1e-4, 1.25],
])('%s turns the bump in 552 steps, with an error near %f', async (scheme, error, room) => {
  const { fields, steps, stages, cellUpdates, budget } = await solve('bump', { scheme });
  expect([steps, stages, cellUpdates]).toEqual([552, 552, 552 * 6400]);
  expect(fields.u.l1 / error).toBeLessThan(room);
  expect(budget.u.residual).toBeLessThan(1e-6);
});

describe.each(SCHEMES)('%s', (scheme) => {
  test('keeps a step between inner levels, and the bounds of all', async () => {
    const u = 'hypot(x - 0.5, y - 0.3) < 0.15 ? 0.5 : hypot(x - 0.5, y - 0.8) < 0.08 ? 1 : 0';
    const { values, mesh, fields } = await solve(rotating(u, { generate: 'delaunay', n: 40 }), { scheme });
    const ofStep = values.u.filter((_, cell) => mesh.centroids[2 * cell + 1] < 0.55);
    expect(Math.max(...ofStep)).toBeGreaterThan(0.49);
    expect(Math.max(...ofStep)).toBeLessThan(0.505);
    expect(fields.u.min).toBeGreaterThan(-1e-7);
    expect(fields.u.max).toBeLessThan(1 + 1e-6);
  });

  test.each([
    ['periodic boundaries', PERIODIC, { swept: 1.9, 'swept-cubic': 3.5 }],
    ['inflow', { '*': { type: 'open', u: WAVE } }, { swept: 1.8, 'swept-cubic': 2.5 }],
  ])('converges across %s', async (_, boundaries, orders) => {
    const error = (n) => errorOf(wave({ generate: 'delaunay', n }, boundaries), { scheme });
    expect(orderOf(await error(16), await error(32))).toBeGreaterThan(orders[scheme]);
  });

  test('gives cells that are stretched tenfold the result of those that they were stretched from', async () => {
    const plain = wave({ generate: 'scottish', n: 10 }, PERIODIC);
    const u = WAVE.replace('(x - t)', '(x / 10 - t)');
    const mesh = { ...plain.mesh, box: [0, 0, 10, 1] };
    const stretched = {
      ...plain,
      mesh,
      equation: { type: 'advection', velocity: [10, 0.5] },
      initial: { u },
      exact: { u },
    };
    expect((await errorOf(stretched, { scheme })) / (await errorOf(plain, { scheme }))).toBeCloseTo(10, 1);
  });

  // A plane is reconstructed exactly, so away from the boundary only the error in time is left.
  test.each([
    [
      'a flow that turns',
      { velocity: ['cos(3 * t)', 'sin(3 * t)'], source: 'cos(5 * t)', decay: 't' },
      (x, t) =>
        Math.exp(-(t ** 2) / 2) *
        (x - Math.sin(3 * t) / 3 + integral((s) => Math.exp(s ** 2 / 2) * Math.cos(5 * s), t)),
    ],
    [
      'decay and a source',
      { velocity: [1, 0], decay: 1, source: 1 },
      (x, t) => 1 + (x - t - 1) * Math.exp(-t),
    ],
    ['a flow that spreads', { velocity: ['x', 'y'] }, (x, t) => x * Math.exp(-3 * t)],
  ])('is second order in time with %s', async (_, terms, exact) => {
    const error = async (dt) => {
      const spec = {
        version: 2,
        mesh: { generate: 'diagonal', n: 20, box: [-5, -5, 5, 5] },
        equation: { type: 'advection', ...terms },
        initial: { u: 'x' },
        boundaries: { '*': { type: 'open' } },
        time: { end: 0.32, dt },
        probes: { centroid: [2 / 3, 1 / 6] },
      };
      const { probes } = await solve(spec, { scheme, backend: 'reference' });
      return Math.abs(probes.centroid.u - exact(2 / 3, 0.32));
    };
    expect(orderOf(await error(0.02), await error(0.01))).toBeGreaterThan(1.8);
  });

  test.each([
    ['a steady flow', 'bump', {}],
    ['an unsteady flow', 'swirl', {}],
    ['diffusion and sources', 'gaussian', {}],
    [
      'the advective form',
      'bump',
      { equation: { type: 'advection', velocity: ['sin(3 * y + x)', 'x * x'], form: 'advective' } },
    ],
  ])('agrees with the reference in %s', async (_, name, change) => {
    expect(await crossCheck(name, { scheme, n: 10, steps: 24, change })).toMatchObject({ passed: true });
  });
});

test('swept keeps bounds and second order on rectangles', async () => {
  const error = (n) => errorOf(wave({ generate: 'rectangles', n }, PERIODIC));
  expect(orderOf(await error(24), await error(48))).toBeGreaterThan(1.8);
  const { fields } = await solve(
    rotating('hypot(x - 0.5, y - 0.3) < 0.2', { generate: 'rectangles', n: 32 }),
  );
  expect(fields.u.min).toBeGreaterThan(-1e-7);
  expect(fields.u.max).toBeLessThan(1 + 1e-6);
});

test('decay and a flow that converges leave nothing negative', async () => {
  const equation = { type: 'advection', velocity: ['0.5 - y - (x - 0.5) / 2', 'x - 0.5'], decay: 2 };
  const spec = rotating(
    'hypot(x - 0.5, y - 0.3) < 0.2',
    { generate: 'delaunay', n: 20 },
    { equation, boundaries: WALLS },
  );
  expect((await solve(withTime(spec, { end: 1 }))).fields.u.min).toBeGreaterThan(-1e-7);
});

describe('versions and keys', () => {
  const spec = rotating('x', { generate: 'scottish', n: 4 });
  const schemeOf = async (change) => (await prepare({ ...spec, ...change })).problem.scheme.name;

  test('only version 2 has swept by default, and not with an integrator', async () => {
    expect(await schemeOf({})).toBe('swept');
    expect(await schemeOf({ version: 1 })).toBe('bounded');
    expect(await schemeOf({ version: undefined })).toBe('bounded');
    expect(await schemeOf({ time: { end: 1, integrator: 'ssp-rk2' } })).toBe('bounded');
  });

  test.each([
    [{ scheme: 'swept', time: { end: 1, integrator: 'euler' } }, /time\.integrator: .*one stage/],
    [{ scheme: 'bounded', time: { end: 1, localSteps: true } }, /time\.localSteps: .*"swept"/],
    [{ time: { end: 1, dt: 0.01, localSteps: true } }, /time\.localSteps: "dt"/],
    [
      { scheme: 'swept-cubic', mesh: { generate: 'rectangles', n: 4 } },
      /does not suit a mesh of polygons.* swept,/,
    ],
    [
      { scheme: 'swept-cubic', equation: { type: 'scalar', flux: ['u', 'u'] } },
      /does not suit this scalar case/,
    ],
  ])('%j is refused', (change, message) => expect(schemeOf(change)).rejects.toThrow(message));

  test('a long case of version 1 is told of swept, unless it names its scheme', async () => {
    const notes = async (change) => (await solve('bump', { n: 50, change })).notes.join();
    expect(await notes({ version: 1 })).toMatch(/swept would finish .* "version": 2/);
    expect(await notes({ version: 1, scheme: 'bounded' })).toBe('');
  });
});

test('a source that moves brings in its integral, though it has no mean over a step', async () => {
  const { budget } = await solve({
    version: 2,
    mesh: { generate: 'diagonal', n: 2, box: [0, 0, 1e-3, 1e-3] },
    equation: { type: 'advection', velocity: [0, 0], source: '1e6 * cos(x / 1e3 - t)' },
    initial: { u: 0 },
    boundaries: WALLS,
    time: { end: 8.5 * Math.PI },
  });
  expect(Math.abs(budget.u.sources - 1)).toBeLessThan(1e-4);
});

test('swept-cubic shortens its step where every cell would be at the limit, and keeps its accuracy', async () => {
  const spec = wave({ generate: 'diagonal', n: 30 }, PERIODIC);
  const options = { scheme: 'swept-cubic' };
  expect(await errorOf(spec, options)).toBeLessThan(
    (await errorOf(withTime(spec, { cfl: 0.9 }), options)) / 5,
  );
});

test('swept-cubic is stable where the sizes of cells change abruptly', async () => {
  const mesh = {
    outline: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    size: 'x < 0.03 && abs(y - 0.5) < 0.1 || hypot(x - 0.5, y - 0.5) < 0.02 ? 0.008 : 0.06',
  };
  const spec = wave(mesh, { '*': { type: 'open', u: WAVE } });
  expect(await errorOf(spec, { scheme: 'swept-cubic' })).toBeLessThan((await errorOf(spec)) / 2);
});
