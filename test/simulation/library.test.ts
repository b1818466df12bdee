import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as browser from '../../src/index.ts';
import * as node from '../../src/node/index.ts';

const { createSimulation, InputError, verify } = node;

// A square in four triangles, two of them clockwise.
const mesh = {
  points: [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5],
  triangles: [2, 3, 4, 1, 0, 4, 3, 0, 4, 2, 1, 4],
  boundaries: { inlet: [3, 0] },
};
const spec = {
  mesh,
  equation: { type: 'advection', velocity: [1, 0] },
  initial: { u: 'x + 10 * y' },
  boundaries: { inlet: { type: 'open', u: 7 }, '*': { type: 'open' } },
  time: { end: 30 },
};

test('both entry points export the same few names, and the manual lists them', () => {
  const names = ['InputError', 'RunError', 'createSimulation', 'verify'];
  expect(Object.keys(node).sort()).toEqual(names);
  expect(Object.keys(browser).sort()).toEqual(names);
  for (const name of names) expect(readFileSync('docs/library.md', 'utf8')).toContain(name);
});

test('a mesh in arrays gives fields in its own order, and calls wait their turn', async () => {
  const simulation = await createSimulation(spec);
  const centroids = [0.5 + 50 / 6, 0.5 + 10 / 6, 1 / 6 + 5, 5 / 6 + 5];
  (await simulation.field('u')).forEach((value, cell) => {
    expect(value).toBeCloseTo(centroids[cell], 5);
  });
  simulation.advance({ steps: 3 });
  expect((await simulation.summary()).steps).toBe(3);
  await simulation.advance({ to: 1.25 });
  expect(simulation.time).toBe(1.25);
  await simulation.advance();
  for (const value of await simulation.field('u')) expect(value).toBeCloseTo(7, 4);
  simulation.dispose();
  await expect(simulation.advance()).rejects.toThrow(/disposed/);
});

test('mistakes are InputErrors that say where', async () => {
  const wrong = { ...spec, mesh: { ...mesh, triangles: [0, 1, 5] } };
  await expect(createSimulation(wrong)).rejects.toThrow(/mesh.triangles\[2\]: 5 is not the index of a point/);
  await expect(createSimulation('bmup')).rejects.toThrow(/Did you mean "bump"/);
  await expect(createSimulation(spec, { backend: 'gpus' })).rejects.toThrow(InputError);
  const simulation = await createSimulation(spec, { backend: 'reference' });
  await expect(simulation.field('rho')).rejects.toThrow(/no field "rho"/);
  await expect(simulation.advance({ to: Number.POSITIVE_INFINITY })).rejects.toThrow(/to: /);
  await expect(simulation.advance({ steps: 1.5 })).rejects.toThrow(/steps: /);
});

test('verify compares a fast back end with the reference', async () => {
  expect(await verify('bump', { backend: 'simd', steps: 5 })).toMatchObject({
    backend: 'simd',
    steps: 5,
    passed: true,
  });
  expect((await verify('bump', { backend: 'simd', steps: 5, tolerance: 1e-12 })).passed).toBe(false);
});
