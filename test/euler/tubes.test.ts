import { describe, expect, test } from 'vitest';
import { distance } from '../../src/run/fields.ts';
import { prepare, solve } from '../support/runs.ts';
import { solveRiemann } from './riemann.ts';
import { exactTube, meanError, relativeError, TUBES, tube, worstResidual } from './support.ts';

describe('the exact solver', () => {
  test.each([
    ['sod', 0.30313, 0.92745],
    ['double-rarefaction', 0.0018939, 0],
    ['blast', 460.894, 19.5975],
  ])('gives the known star state of %s', (name, p, vx) => {
    const star = solveRiemann(...TUBES[name]);
    expect(relativeError(star.p, p)).toBeLessThan(2e-5);
    expect(star.vx).toBeCloseTo(vx, 4);
  });

  test.each(Object.keys(TUBES))('agrees with the formulas in the case %s', async (name) => {
    const { problem, exact, schedule } = await prepare(name, { n: 50 });
    const [{ mesh }, time] = [problem, schedule.end];
    for (const field of ['rho', 'vx', 'p']) {
      const expected = exactTube({ mesh, time }, TUBES[name], field);
      const { linf } = distance(mesh, exact.get(field)(time), expected);
      expect(linf / distance(mesh, expected).linf).toBeLessThan(1e-6);
    }
  });
});

test('Sod converges to the exact solution', async () => {
  const [coarse, fine] = [await solve(tube(TUBES.sod, 0.2, 50)), await solve(tube(TUBES.sod, 0.2, 200))];
  const gain = meanError(coarse, TUBES.sod, 'rho') / meanError(fine, TUBES.sod, 'rho');
  // A second-order scheme smears a contact as h^(2/3).
  expect(Math.log(gain) / Math.log(4)).toBeGreaterThan(2 / 3);
  expect(worstResidual(fine)).toBeLessThan(1e-6);
});

test('a sonic rarefaction in a monatomic gas has no expansion shock', async () => {
  const states = [{ rho: 1, vx: 0.9, p: 1 }, TUBES.sod[1]];
  const result = await solve(tube(states, 0.15, 200, { gamma: '5 / 3' }));
  const exact = exactTube(result, states, 'rho', 5 / 3);
  const nearSonicPoint = exact.map((rho, cell) =>
    Math.abs(result.mesh.centroids[2 * cell] - 0.5) < 0.02 ? relativeError(result.values.rho[cell], rho) : 0,
  );
  expect(Math.max(...nearSonicPoint)).toBeLessThan(0.02);
});

test('HLLC holds a contact at rest, which HLL smears', async () => {
  const states = [TUBES.sod[0], { rho: 0.01, vx: 0, p: 1 }];
  expect(meanError(await solve(tube(states, 0.1, 20)), states, 'rho')).toBeLessThan(1e-6);
  expect(meanError(await solve(tube(states, 0.1, 20, { flux: 'hll' })), states, 'rho')).toBeGreaterThan(1e-2);
});

test('the solution is the same for air in SI units, interstellar gas and a stellar core', async () => {
  const errorIn = async (density, pressure) => {
    const states = TUBES.sod.map(({ rho, p }) => ({ rho: rho * density, vx: 0, p: p * pressure }));
    const result = await solve(tube(states, 0.2 * Math.sqrt(density / pressure), 40));
    return meanError(result, states, 'rho') / density;
  };
  const inAir = await errorIn(1.2, 1e5);
  expect(inAir).toBeLessThan(0.01);
  expect(relativeError(await errorIn(1e-18, 1e-8), inAir)).toBeLessThan(0.01);
  expect(relativeError(await errorIn(1e9, 1e25), inAir)).toBeLessThan(0.01);
});
