// The published benchmarks of incompressible flow. docs/incompressible.md has the figures.
import { expect, test } from 'vitest';
import { cavityError, centrelineExtremes } from '../bench/cavity-extremes.js';
import {
  babikMesh,
  kovasznayErrors,
  order,
  skewedCavity,
  varied,
  withRun,
} from '../test/implicit/support.ts';
import { solve } from '../test/support/runs.ts';

const threads = 2;

test.each(['hanging nodes', 'triangles'])("Kovasznay's flow has the orders 2 and 1 with %s", async (kind) => {
  const errors = [];
  for (const n of [10, 20, 40, 80])
    errors.push(await kovasznayErrors({ threads, ...(kind === 'triangles' ? { n } : await babikMesh(n)) }));
  console.log(kind, errors);
  for (const [index, published] of kind === 'triangles' ? [] : [0.183, 0.0384, 0.00825, 0.00211].entries())
    expect(errors[index].velocity).toBeLessThan(1.5 * published);
  expect(order(errors[1].velocity, errors[3].velocity) / 2).toBeGreaterThan(1.85);
  expect(order(errors[1].pressure, errors[3].pressure) / 2).toBeGreaterThan(0.95);
});

test('the cavity at Re = 1000 has the extremes of Botella and Peyret within 2 %', async () => {
  const { mesh, values } = await solve('cavity', { threads });
  const cells = Array.from(values.vx, (vx, cell) => [
    ...mesh.centroids.subarray(2 * cell, 2 * cell + 2),
    vx,
    values.vy[cell],
  ]);
  const extremes = centrelineExtremes(cells, 128);
  console.log('cavity', extremes);
  expect(cavityError(extremes)).toBeLessThan(0.02);
});

test('the cavity skewed to 30° has the least velocity of Demirdžić, Lilek and Perić within 2 %', async () => {
  const least = await skewedCavity(0.009);
  console.log('skewed cavity', least);
  expect(Math.abs(least / -0.1977 - 1)).toBeLessThan(0.02);
});

test('the cylinder at Re = 20 has the drag of Schäfer and Turek within 1 %', async () => {
  const options = await varied('schafer-turek', { mean: 0.2, n: 80 }, { time: { end: 8, cfl: 10 } });
  const drag = 500 * (await solve('schafer-turek', { ...options, threads })).forces.cylinder.fx;
  console.log('drag at Re = 20', drag);
  expect(Math.abs(drag / 5.58 - 1)).toBeLessThan(0.01);
});

test('the cylinder at Re = 100 has their Strouhal number, and their largest drag within 2 %', async () => {
  const rows = [];
  await withRun('schafer-turek', { threads }, async (run) => {
    const cylinder = run.setup.problem.mesh.boundaries.findIndex(({ name }) => name === 'cylinder');
    await run.advance({ to: 5.5 });
    while (!run.finished) {
      await run.advance({ steps: 1 });
      rows.push([run.time, ...(await run.readTotals()).forces[cylinder]]);
    }
  });
  const rises = rows.filter(([, , lift], i) => lift >= 0 && rows[i - 1]?.[2] < 0).map(([time]) => time);
  const strouhal = (0.1 * (rises.length - 1)) / (rises.at(-1) - rises[0]);
  const drag = 20 * Math.max(...rows.map(([, force]) => force));
  console.log('at Re = 100', { strouhal, drag });
  expect(Math.abs(strouhal - 0.3)).toBeLessThan(0.005);
  expect(Math.abs(drag / 3.23 - 1)).toBeLessThan(0.02);
});

// Boundaries that start at once leave the whole flow for one solve to find.
test.each([
  ['rectangles', 127, 1000],
  ['delaunay', 83, 655],
])(
  'from 16,000 to a million %s cells, a solve for the pressure takes at most half as many iterations again',
  async (generate, ...sizes) => {
    const counts = [];
    for (const n of sizes) {
      const { pressureIterations } = await solve(
        {
          mesh: { generate, n },
          equation: { type: 'incompressible', viscosity: 0 },
          initial: {},
          boundaries: { '*': { type: 'open', vx: 't > 0 ? cos(3 * y) : 0', vy: 't > 0 ? x^2 : 0' } },
          time: { end: 1e-4, dt: 1e-4 },
        },
        { threads },
      );
      counts.push(pressureIterations);
    }
    console.log(generate, 'iterations', counts);
    expect(counts[0]).toBeGreaterThan(5);
    expect(counts[1] / counts[0]).toBeLessThanOrEqual(1.5);
  },
);
