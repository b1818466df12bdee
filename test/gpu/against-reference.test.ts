import { expect, test } from 'vitest';
import { GpuBackend } from '../../src/backends/gpu/gpu.ts';
import { schemes } from '../../src/schemes/registry.ts';
import { Run } from '../../src/simulation/run.ts';
import { verifyRun } from '../../src/simulation/verify.ts';
import { testDevice } from '../support/gpu.ts';
import { crossCheck, prepare } from '../support/runs.ts';

const change = { mesh: { generate: 'delaunay', n: 12 } };

// validation/cross-check.test.ts takes every scheme through a whole turn.
test.each(schemes.map(({ name }) => name))('%s agrees with the reference', async (scheme) => {
  const { relativeL1, steps } = await crossCheck('bump', {
    backend: 'gpu',
    scheme,
    change,
    steps: 20,
    tolerance: 1,
  });
  expect(steps).toBe(20);
  expect(relativeL1).toBeLessThan(2e-6);
});

test.each([
  ['multislope-van-leer-q', 'shaders/limiters/van-leer.wgsl', 'return ', 'return 0.99 * '],
  ['monoslope-mp-m', 'shaders/reconstruction/monoslope-mp.wgsl', 'return ', 'return 0.99 * '],
  ['bounded', 'shaders/advection/steady-upwind.wgsl', 'flow(cell, k);', 'flow(cell, k) * 1.001;'],
])('verify fails for %s when %s is slightly wrong', async (name, file, right, wrong) => {
  const setup = await prepare('bump', { scheme: name, change, end: 1 });
  const { scheme, model } = setup.problem;
  const spoil = (part) => ({
    ...part,
    shaders: part.shaders.map((shader) =>
      shader.name === file ? { ...shader, text: shader.text.replace(right, wrong) } : shader,
    ),
  });
  const source = { device: await testDevice(), name: 'test', software: true };
  for (const spoilt of [false, true]) {
    const problem = spoilt ? { ...setup.problem, scheme: spoil(scheme), model: spoil(model) } : setup.problem;
    const run = await Run.start(setup, () => GpuBackend.create(problem, source));
    expect((await verifyRun(run)).passed).toBe(!spoilt);
    run.dispose();
  }
});
