import { expect, test } from 'vitest';
import { schemes } from '../../src/methods/muscl/schemes/registry.ts';
import { crossCheck } from '../support/runs.ts';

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
