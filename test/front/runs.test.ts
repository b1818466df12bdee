import { expect, test } from 'vitest';
import { schemesFor } from '../../src/methods/muscl/schemes/registry.ts';
import { crossCheck, prepare, solve, start } from '../support/runs.ts';

const square = (equation, g, end, boundaries = { '*': { type: 'open' } }) => ({
  mesh: { generate: 'delaunay', n: 16 },
  equation: { type: 'front', ...equation },
  initial: { g },
  exact: { g },
  boundaries,
  time: { end },
});

/** Varying speeds, a flow that is not divergence-free, and both kinds of boundary. */
const rough = square(
  { speed: 'cos(4 * x + 9 * t)', velocity: ['sin(5 * y) - x', 'y * x + t'] },
  '(997 * x + 4001 * y^2) % 1 < 0.5 ? 1 : 0',
  5,
  { left: { type: 'open', g: 0.25 }, top: { type: 'open' }, '*': { type: 'wall' } },
);

const everyOption = { ...rough, initial: { g: 'sin(5 * x) * y' } };

test.each([
  ['radial-sine', 'simd', 'radial-sine'],
  ['a case with every option', 'gpu', everyOption],
])('%s on %s agrees with the reference', async (_, backend, source) => {
  const { relativeL1 } = await crossCheck(source, { backend, n: 12, steps: 10 });
  expect(relativeL1).toBeLessThan(2e-6);
});

test.each(['diagonal', 'delaunay'])(
  'the radial sine converges on %s meshes, within [0, 1]',
  async (generate) => {
    const change = { mesh: { generate, n: 1, box: [-0.5, -0.5, 0.5, 0.5] } };
    const solveAt = async (n) => (await solve('radial-sine', { change, n })).fields.g;
    const [coarse, fine] = [await solveAt(25), await solveAt(50)];
    expect(coarse.l1 / fine.l1).toBeGreaterThan(2);
    expect(fine.min).toBeGreaterThan(-1e-6);
    expect(fine.max).toBeLessThan(1);
  },
);

test.each([0.08, 0.12, 0.18])('at t = %f the two circles are right to a quarter of an edge', async (end) => {
  const n = 40;
  const { mesh, values } = await solve('merging-circles', { n, end });
  const misplaced = values.g.map((g, cell) => {
    const [x, y] = mesh.centroids.subarray(2 * cell);
    const distance = Math.hypot(Math.abs(x - 0.5) - 0.18, y - 0.5) - 0.08 - end;
    return g * distance < 0 ? Math.abs(distance) : 0;
  });
  expect(Math.max(...misplaced)).toBeLessThan(0.25 / n);
});

const drifting = 'max(hypot(x - 0.4 - 0.6 * t, y - 0.6 + 0.3 * t) - t / 2, 0.1)';

// Each exact solution is the least (or, at a negative speed, greatest) initial value within reach.
test.each([
  [
    'in a flow',
    square({ speed: 0.5, velocity: [0.6, -0.3] }, drifting, 0.2, { '*': { type: 'open', g: drifting } }),
  ],
  ['at a negative speed', square({ speed: -1 }, 'min(hypot(x - 0.5, y - 0.5) + t, 0.45)', 0.2)],
  [
    'at a speed that varies',
    square({ speed: '2 * t * (1 + x)' }, 'max(log(1 + x) - t^2, 0)', 0.5, { '*': { type: 'wall' } }),
  ],
  [
    'from a boundary',
    square({}, 'min(x - t, 0)', 0.5, { left: { type: 'open', g: '-t' }, '*': { type: 'wall' } }),
  ],
])('a front converges %s', async (_, spec) => {
  const error = async (n) => (await solve(spec, { n })).fields.g.l1;
  expect((await error(12)) / (await error(36))).toBeGreaterThan(2.5);
});

test('a front that starts as a jump moves at the right speed', async () => {
  const { mesh, values } = await solve(square({}, 'hypot(x - 0.5, y - 0.5) < 0.15 ? 0 : 1', 0.2), { n: 40 });
  const burnt = values.g.reduce((sum, g, cell) => sum + (1 - g) * mesh.areas[cell], 0);
  expect(Math.abs(Math.sqrt(burnt / Math.PI) - 0.35)).toBeLessThan(0.25 / 40);
});

test('every scheme that keeps bounds does so at each step', async () => {
  const keepers = schemesFor((await prepare(rough)).problem).filter(({ keepsBounds }) => keepsBounds);
  expect(keepers.length).toBeGreaterThan(8);
  for (const { name } of keepers) {
    const run = await start(rough, { scheme: name, change: { time: { end: 5, integrator: 'euler' } } });
    const seen = [];
    while (run.steps < 30) {
      await run.advance({ steps: 1 });
      const g = await run.backend.read('state');
      seen.push(Math.min(...g), Math.max(...g));
    }
    run.dispose();
    expect(Math.min(...seen), name).toBeGreaterThan(-1e-6);
    expect(Math.max(...seen), name).toBeLessThan(1 + 1e-6);
  }
});

test('the step leaves room for two inflows and an outflow: a quarter of the area over the longest side', async () => {
  const mesh = { generate: 'diagonal', n: 10 };
  const spec = {
    mesh,
    equation: { type: 'front' },
    initial: { g: 'x' },
    boundaries: { '*': { type: 'open' } },
    time: { end: 1, cfl: 1 },
  };
  expect((await prepare(spec)).problem.stepping.longest).toBeCloseTo(0.005 / (4 * 0.1 * Math.SQRT2), 12);
});
