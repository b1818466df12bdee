// The papers' own tests of the pressure correction. docs/pressure-correction.md has the figures.
import { expect, test } from 'vitest';
import { integral, manufactured, order, varied } from '../test/implicit/support.ts';
import { solve } from '../test/support/runs.ts';

const threads = 2;

test('the vortex on 500 × 500 cells is within a fifth of the table of Herbin, Latché and Saleh, at every Mach number', async () => {
  const errors = [];
  for (const [sound, published] of [
    [1, 0.192],
    [10, 0.189],
    [100, 0.187],
    [1e3, 0.187],
    [1e4, 0.187],
  ]) {
    const { fields } = await solve('low-mach-vortex', {
      ...(await varied('low-mach-vortex', { sound, n: 500 })),
      threads,
    });
    // The paper does not name its norm of a vector. This is the larger of the two usual ones.
    errors.push(fields.vx.l1 + fields.vy.l1);
    console.log('sound', sound, 'velocity', errors.at(-1), 'pressure / c', fields.p.l1 / sound);
    expect(errors.at(-1)).toBeLessThan(1.2 * published);
  }
  expect(Math.max(...errors) / Math.min(...errors)).toBeLessThan(1.05);
});

/** The L2 distances in density and velocity between two runs on one mesh, or from the exact solution at t = 1/2. */
function gaps({ values, mesh }, other) {
  const exact = (x, y) => 1 + (Math.cos(Math.PI * x) - Math.sin(Math.PI * y)) / 4;
  const gap = (name, cell) => values[name][cell] - (other?.values[name][cell] ?? 0);
  return [
    integral(mesh, (cell, x, y) => (gap('rho', cell) - (other ? 0 : exact(x, y))) ** 2),
    integral(mesh, (cell) => gap('vx', cell) ** 2 + gap('vy', cell) ** 2),
  ].map(Math.sqrt);
}

test("Gastaldo's manufactured solution converges at first order in time", async () => {
  const runs = [];
  for (const dt of [2e-3, 1e-3, 5e-4]) runs.push(await solve(manufactured(40, dt)));
  const orders = [0, 1].map((i) => order(gaps(runs[0], runs[1])[i], gaps(runs[1], runs[2])[i]));
  console.log('orders in time', orders);
  for (const each of orders) expect(each).toBeGreaterThan(0.9);
});

test.each(['rectangles', 'delaunay'])('and at first order or better in space, on %s', async (generate) => {
  const errors = [];
  for (const n of [20, 40, 80])
    errors.push(gaps(await solve(manufactured(n, 0.01 / n, generate), { threads })));
  const orders = [0, 1].map((i) => order(errors[1][i], errors[2][i]));
  console.log(generate, errors, 'orders in space', orders);
  for (const each of orders) expect(each).toBeGreaterThan(0.9);
});
