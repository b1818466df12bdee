// The figures of docs/swept.md, and the swept schemes on public meshes, which are left out where ../shared lacks them.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { boundingBox } from '../src/mesh/locate.ts';
import { prepare, solve } from '../test/support/runs.ts';

test.each([
  ['swept', 'bump', 40, 8e-4],
  ['swept', 'bump', 160, 4.5e-5],
  ['swept', 'cylinder', 160, 1e-2],
  ['swept-cubic', 'bump', 40, 1.5e-4],
  ['swept-cubic', 'bump', 160, 1e-5],
  ['swept-cubic', 'cylinder', 160, 7e-3],
])('%s turns the %s at n = %i within %f', async (scheme, name, n, most) => {
  const change = { time: { end: '2 * pi', localSteps: false } };
  const { fields, steps, budget } = await solve(name, { scheme, n, change, threads: 2 });
  console.log(scheme, name, n, fields.u.l1.toExponential(2), steps);
  expect(fields.u.l1).toBeLessThanOrEqual(most);
  expect(steps).toBeLessThanOrEqual(2300);
  expect(fields.u.min).toBeGreaterThan(-1e-7);
  expect(fields.u.max).toBeLessThan(1 + 1e-6);
  expect(budget.u.residual).toBeLessThan(1e-6);
});

const MESHES = [
  'gmsh/thetis_columbia_plume.msh',
  'gmsh/thetis_meander.msh',
  'triangle/drufat_la.1.ele',
  'freefem/freefem_lac-leman-v4.msh',
  'adcirc/dgswem_weir.14',
].map((name) => fileURLToPath(new URL(`../../shared/meshes/${name}`, import.meta.url)));

test.skipIf(!MESHES.every((file) => existsSync(file))).each(MESHES)('a wave crosses %s', async (mesh) => {
  const still = {
    mesh,
    equation: { type: 'advection', velocity: [0, 0] },
    initial: { u: 0 },
    boundaries: { '*': { type: 'open' } },
    time: { end: 0 },
  };
  const [x0, y0, x1, y1] = boundingBox((await prepare(still)).problem.mesh);
  const size = Math.max(x1 - x0, y1 - y0);
  const u = `sin(5 * ((x - (${x0})) / ${size} - t)) * cos(4 * ((y - (${y0})) / ${size} - t / 2))`;
  const spec = {
    mesh,
    sampling: 'average',
    equation: { type: 'advection', velocity: [size, size / 2] },
    initial: { u },
    exact: { u },
    boundaries: { '*': { type: 'open', u } },
    time: { end: 0.4 },
  };
  const errorOf = async (scheme) => (await solve(spec, { scheme })).fields.u.l1;
  const bounded = await errorOf('bounded');
  expect(await errorOf('swept')).toBeLessThan(1.2 * bounded);
  expect(await errorOf('swept-cubic')).toBeLessThan(bounded / 4);
});
