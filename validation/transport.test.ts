import { expect, test } from 'vitest';
import { openCase } from '../src/case/built-in.ts';
import { following, order, transport } from '../test/transport/support.ts';
import { crossCheck, solve } from './support.ts';

async function solveEach(source, sizes, options) {
  const runs = [];
  for (const n of sizes) runs.push(await solve(source, { n, ...options }));
  for (const { budget } of runs) expect(budget.u.residual).toBeLessThan(1e-6);
  return runs;
}

test.each([
  ['bounded', 1],
  ['bounded', 2],
  ['bounded', 3],
  ['monoslope-unlimited-m', 1],
  ['multislope-van-leer-q', 1],
])('the Gaussian converges at second order with %s on Delaunay meshes of seed %i', async (scheme, seed) => {
  const change = { mesh: { generate: 'delaunay', n: 1, seed } };
  const [coarse, middle, fine] = await solveEach('gaussian', [32, 64, 128], { scheme, change });
  expect(Math.min(order(coarse, middle), order(middle, fine))).toBeGreaterThan(1.9);
});

// From one random mesh to the next the order scatters by 0.1, so these take two doublings.
test('and where diffusion outweighs the flow', async () => {
  const { constants } = (await openCase('gaussian')).spec;
  const change = { constants: { ...constants, D: 0.05 }, time: { end: 0.05 } };
  expect(order(...(await solveEach('gaussian', [32, 128], { change })))).toBeGreaterThan(1.9);
});

test.each([
  { generate: 'delaunay', n: 1 },
  { generate: 'diagonal', n: [1, 2] },
])('diffusion alone converges at second order between held boundaries, on %j', async (mesh) => {
  const exact = following('x + exp(-0.2 * pi^2 * t) * sin(pi * x + 0.3) * cos(pi * y + 0.5)');
  const spec = transport({ diffusion: 0.1 }, { ...exact, mesh, time: { end: 0.2 } });
  expect(order(...(await solveEach(spec, [12, 48])))).toBeGreaterThan(1.9);
});

test.each(['gaussian', 'outfall'])('the whole of %s agrees with the reference', async (name) => {
  expect((await crossCheck(name, name === 'gaussian' ? { n: 32 } : {})).passed).toBe(true);
});
