import { expect, test } from 'vitest';
import { generate } from '../../src/mesh/build/generators.ts';
import { midpoint } from '../../src/mesh/sides.ts';
import { Stencil } from '../../src/mesh/stencil.ts';
import { cellOf } from '../../src/mesh/triangles.ts';
import { Reconstruction } from '../../src/methods/muscl/reference/reconstruction.ts';
import { mapPoints, UNIT_BOX } from '../support/meshes.ts';
import { crossCheck, prepare, solve, start } from '../support/runs.ts';

const NOISE = 'sin(517 * x + 77 * y * y) > 0 ? 1 : sin(999 * x * y)^8';
const LAWS = {
  advection: { type: 'advection', streamFunction: 'sin(3 * x + 0.4) * cos(2 * y - 0.3)' },
  scalar: { type: 'scalar', flux: ['u^2 / (u^2 + (1 - u)^2)', 'sin(5 * u)'] },
};
const rough = (equation) => ({
  equation,
  initial: { u: NOISE },
  boundaries: { '*': { type: 'open', u: 'sin(40 * t + 9 * x) > 0' } },
  scheme: 'algebraic',
  time: { end: 10, cfl: 1, integrator: 'euler' },
});

/** Its columns alternate between wide and narrow, and are sheared, so that many cells break hypothesis (H). */
const distorted = mapPoints(generate('diagonal', 10, 10, UNIT_BOX), (x, y) => [
  x + 0.08 * (Math.round(10 * x) % 2),
  y + 0.25 * (Math.round(10 * x) % 2),
]);

test('a linear field is reproduced on every edge whose value lies in the admissible interval', async () => {
  const change = { initial: { u: '3 * x - y' }, mesh: { generate: 'delaunay', n: 10 } };
  const { problem, initialState: u } = await prepare('bump', { scheme: 'algebraic', change });
  const { mesh } = problem;
  const reconstruction = new Reconstruction(problem);
  reconstruction.compute(u, 0);
  const counts = { exact: 0, clipped: 0 };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const twins = [...mesh.twins.subarray(3 * cell, 3 * cell + 3)];
    if (twins.some((twin) => twin < 0)) continue;
    const jumps = twins.map((twin) => u[cellOf(twin)] - u[cell]);
    jumps.forEach((jump, k) => {
      const side = 3 * cell + k;
      const exact = 3 * midpoint(mesh, side, 0) - midpoint(mesh, side, 1) - u[cell];
      const upstream = Math.max(...jumps.map((other, m) => (m === k ? 0 : -other / exact)));
      const share = Math.max(0, Math.min(1, jump / exact, upstream));
      expect(reconstruction.faces[side] - u[cell]).toBeCloseTo(share * exact, 12);
      counts[share === 1 ? 'exact' : 'clipped']++;
    });
  }
  expect(counts.clipped).toBeGreaterThan(0);
  expect(counts.exact).toBeGreaterThan(5 * counts.clipped);
});

test.each(Object.keys(LAWS))('%s keeps its bounds where cells break hypothesis (H)', async (law) => {
  const run = await start(rough(LAWS[law]), { triangles: distorted, backend: 'reference' });
  const { mesh } = run.setup.problem;
  const broken = mesh.areas.filter((_, cell) => new Stencil(mesh).moveTo(cell).smallestWeight < 0);
  expect(broken.length).toBeGreaterThan(20);
  while (run.steps < 20) {
    await run.advance({ steps: 1 });
    const u = (await run.fields()).get('u');
    expect(Math.min(...u)).toBeGreaterThan(-1e-13);
    expect(Math.max(...u)).toBeLessThan(1 + 1e-13);
  }
  run.dispose();
  const verdict = await crossCheck(rough(LAWS[law]), { triangles: distorted, steps: 20, tolerance: 2e-6 });
  expect(verdict.passed).toBe(true);
});

test('it converges, with less than half the error of first order', async () => {
  const error = async (options) => (await solve('skew-wave', options)).fields.u.l1;
  const fine = await error({ n: 40 });
  expect(Math.log2((await error({ n: 20 })) / fine)).toBeGreaterThan(0.9);
  expect(fine).toBeLessThan((await error({ n: 40, scheme: 'first-order' })) / 2);
});

test('it is refused for a system', () =>
  expect(prepare('sod', { scheme: 'algebraic' })).rejects.toThrow(/does not suit this euler case/));
