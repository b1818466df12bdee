import { expect, test } from 'vitest';
import { extremes } from '../../src/run/fields.ts';
import { fault } from '../support/faults.ts';
import { crossCheck, solve, start } from '../support/runs.ts';
import { tube } from './support.ts';

function noise({ values, mesh }, field, exact, includes) {
  const { min, max } = extremes(values[field].filter((_, cell) => includes(mesh.centroids[2 * cell])));
  return Math.max(max / exact - 1, 1 - min / exact);
}

test('a barotropic gas is quiet behind a slow shock', async () => {
  expect(
    noise(await solve(fault('post-shock-noise')), 'rho', 0.844177, (x) => Math.abs(x) < 0.16),
  ).toBeLessThan(0.005);
});

test('so is an ideal gas, with the default flux of version 2', async () => {
  // A Mach 3 shock that creeps at 0.11 (Quirk 1994).
  const states = [
    { rho: 27 / 7, vx: -0.810631, p: 31 / 3 },
    { rho: 1, vx: -3.44, p: 1 },
  ];
  const result = await solve({ ...tube(states, 1, 100), version: 2 });
  expect(noise(result, 'p', 31 / 3, (x) => x > 0.1 && x < 0.52)).toBeLessThan(0.005);
});

test('the default flux of version 2 holds the pressure before a cylinder at Mach 10', async () => {
  const run = await start(fault('carbuncle-default', { version: 2, equation: { type: 'euler' } }));
  for (let to = 1.5; to <= 2.5; to += 0.125) {
    await run.advance({ to });
    expect(Math.abs((await run.probes()).s.p / 129.2 - 1)).toBeLessThan(0.03);
  }
  run.dispose();
});

test('it leaves a contact and a shear layer at rest as they are', async () => {
  const spec = tube(
    [
      { rho: 1, vy: 0.5, p: 1 },
      { rho: 0.125, vy: -0.5, p: 1 },
    ],
    0.5,
    10,
  );
  const boundaries = { bottom: { type: 'periodic', with: 'top' }, '*': { type: 'wall' } };
  const { values } = await solve({ ...spec, version: 2, boundaries });
  expect(values.rho.filter((rho) => rho > 0.1251 && rho < 0.999)).toHaveLength(0);
  expect(values.vy.filter((vy) => Math.abs(vy) < 0.499)).toHaveLength(0);
});

test('its shader agrees with the reference', async () => {
  const verdict = await crossCheck('quadrants', {
    n: 8,
    change: { equation: { type: 'euler', flux: 'hybrid' } },
  });
  expect(verdict.passed).toBe(true);
});
