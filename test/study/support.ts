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

/** Every source and structure at once, for a basin of 100 by 30. */
export const EVERYTHING = {
  bed: '350 + 0.002 * x',
  manning: 0.03,
  levees: [
    {
      line: [
        [48, 0],
        [52, 30],
      ],
      crest: '351.4 - 0.02 * t * (y < 15)',
    },
  ],
  culverts: [
    {
      line: [
        [40, 15],
        [60, 15],
      ],
      diameter: 0.8,
    },
    {
      line: [
        [41, 15],
        [70, 5],
      ],
      width: 1,
      height: 2,
    },
  ],
  sources: [
    { at: [10, 10], radius: 8, discharge: '2 + sin(t)', c: 2 },
    { at: [12, 12], discharge: -0.5 },
  ],
  infiltration: { conductivity: 1e-4, suction: 0.1, deficit: 0.3 },
  evaporation: 1e-4,
  wind: [10, 5],
  coriolis: 0.01,
};
