import { expect } from 'vitest';

export const G = 9.81;

/** Shallow water in a closed box, with any keys of the equation and of the case changed. */
export const basin = (box, n, equation, change = {}) => ({
  version: 2,
  mesh: { generate: 'delaunay', n, box },
  equation: { type: 'shallow-water', ...equation },
  initial: { h: 1 },
  boundaries: { '*': { type: 'wall' } },
  time: { end: 10 },
  ...change,
});

/** Σ area × value over the cells whose centroids pass a test. */
export function amount({ mesh, values }, field, holds = () => true) {
  return mesh.areas.reduce(
    (sum, area, cell) =>
      sum + (holds(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]) ? area * values[field][cell] : 0),
    0,
  );
}

export function expectNear(found, wanted, share) {
  expect(Math.abs(found / wanted - 1), `${found} against ${wanted}`).toBeLessThan(share);
}

/** The root of an increasing function. */
export function rootOf(f, low, high) {
  for (let i = 0; i < 100; i++)
    [low, high] = f((low + high) / 2) > 0 ? [low, (low + high) / 2] : [(low + high) / 2, high];
  return low;
}
