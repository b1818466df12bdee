import { expect, test } from 'vitest';
import { turnCylinder } from '../test/schemes/fronts.ts';
import { crossCheck, prepare, solve } from '../test/support/runs.ts';

const ROUNDING = 1e-6;

function expectBounds({ min, max }) {
  expect(min).toBeGreaterThan(-ROUNDING);
  expect(max).toBeLessThan(1 + ROUNDING);
}

// The two meshes have about as many cells.
test.each([
  { generate: 'scottish', n: 80 },
  { generate: 'delaunay', n: 104 },
])('the cylinder stays sharp and round on the $generate mesh', async (mesh) => {
  const [sharp, bounded] = [await turnCylinder('sharp', mesh), await turnCylinder('bounded', mesh)];
  console.table({
    'sharp 1': sharp[0],
    'sharp 4': sharp[3],
    'bounded 1': bounded[0],
    'bounded 4': bounded[3],
  });
  sharp.forEach(expectBounds);
  expect(sharp[0].l1).toBeLessThan(Math.min(8.5e-3, bounded[0].l1 / 2));
  // The width wavers by about this much as the disc passes over the cells.
  expect(sharp[3].width).toBeLessThan(1.01 * sharp[0].width);
  expect(sharp[3].stray).toBeLessThan(0.5 / mesh.n);
});

test.each([
  { name: 'step-rotation', shape: 'square' },
  { name: 'step-rotation', shape: 'disc' },
  { name: 'step-strain', shape: 'rectangle' },
  { name: 'step-strain', shape: 'disc', end: 1.25 },
  { name: 'step-vortex', shape: 'disc' },
])('$name of a $shape beats the default scheme', async ({ name, shape, end }) => {
  const change = { constants: { ...(await prepare(name)).file.spec.constants, shape } };
  const { fields, budget, cells } = await solve(name, { change, end });
  const bounded = (await solve(name, { change, end, scheme: 'bounded' })).fields.u;
  console.log(name, shape, cells, fields.u, 'bounded:', bounded.l1, 'mass:', budget.u.residual);
  expectBounds(fields.u);
  expect(budget.u.residual).toBeLessThan(ROUNDING);
  expect(fields.u.l1).toBeLessThan(bounded.l1);
});

test('a whole turn agrees with the reference, which keeps the mass to rounding', async () => {
  const verdict = await crossCheck('cylinder', { scheme: 'sharp' });
  const { budget } = await solve('cylinder', { scheme: 'sharp', n: 20, backend: 'reference' });
  console.log(verdict, budget);
  expect(verdict.passed).toBe(true);
  expect(budget.u.residual).toBeLessThan(1e-12);
});
