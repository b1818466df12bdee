import { describe, expect, test } from 'vitest';
import { generate } from '../../src/mesh/build/generators.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { SMALLEST_WEIGHT, Stencil } from '../../src/mesh/stencil.ts';
import { referenceGeometry } from '../../src/methods/muscl/schemes/geometry.ts';
import { mapPoints, UNIT_BOX } from '../support/meshes.ts';
import { crossCheck, prepare, solve } from '../support/runs.ts';

const SCHEMES = ['monoslope-lsf', 'monoslope-qp', 'monoslope-lp'];
const SIDES = [0, 1, 2];
const GRID = 100;

const shake = seededRandom(7);
const MESHES = {
  shaken: mapPoints(generate('delaunay', 7, 7, UNIT_BOX), (x, y) => [x + 0.04 * shake(), y + 0.04 * shake()]),
  // Here the LP has many optima.
  regular: generate('diagonal', 5, 5, UNIT_BOX),
};

const noise = (frequency) => `(1.1 + sin(${frequency} * x + 77 * y * y))`;
const common = { boundaries: { '*': { type: 'wall' } }, time: { end: 1 } };
const CASES = {
  scalar: { ...common, equation: { type: 'advection', velocity: [1, 2] }, initial: { u: noise(517) } },
  system: {
    ...common,
    equation: { type: 'euler' },
    initial: { rho: noise(517), vx: noise(331), vy: noise(719), p: noise(883) },
  },
};

/** Planes are slopes [a, b], and points are pairs of arrays by side. */
const risesAt = ([x, y], [a, b]) => SIDES.map((k) => a * x[k] + b * y[k]);
const planeThrough = ([x, y], first, second) => {
  const area = x[0] * y[1] - y[0] * x[1];
  return [(first * y[1] - second * y[0]) / area, (second * x[0] - first * x[1]) / area];
};

/** For random jumps on each cell: the scheme's plane, and the admissible set as the paper states it. */
async function* stencils(scheme, form, triangles) {
  const { problem } = await prepare(CASES[form], { scheme, triangles });
  const reconstruct = problem.scheme.reference(referenceGeometry(problem.mesh));
  const random = seededRandom(2017);
  for (let cell = 0; cell < problem.mesh.cellCount; cell++) {
    const stencil = new Stencil(problem.mesh).moveTo(cell);
    if (stencil.smallestWeight < SMALLEST_WEIGHT) continue;
    const centroids = [stencil.neighbourX, stencil.neighbourY];
    const midpoints = [stencil.midpointX, stencil.midpointY];
    const jumps = SIDES.map(() => 2 * random() - 1);
    const rises = new Float64Array(3);
    reconstruct(cell, { jumps: Float64Array.from(jumps) }, rises);
    const intermediate = SIDES.map((k) => {
      const [x, y] = [midpoints[0][k], midpoints[1][k]];
      const [near, far] = [Math.hypot(x, y), Math.hypot(centroids[0][k] - x, centroids[1][k] - y)];
      return (jumps[k] * near) / (near + far);
    });
    const [points, bounds] = form === 'scalar' ? [centroids, jumps] : [midpoints, intermediate];
    const admits = (values) => values.every((value, k) => Math.abs(value / bounds[k] - 0.5) < 0.5 + 1e-9);
    yield { plane: planeThrough(midpoints, ...rises), rises, jumps, centroids, points, bounds, admits };
  }
}

describe.each(Object.keys(MESHES))('on a %s mesh', (kind) => {
  const triangles = MESHES[kind];

  test.each([
    ['monoslope-qp', 'scalar', 2],
    ['monoslope-qp', 'system', 2],
    ['monoslope-lp', 'scalar', 1],
  ])('%s for a %s is admissible, and no plane on a grid fits better', async (scheme, form, power) => {
    let sloped = 0;
    for await (const { plane, rises, jumps, centroids, points, bounds, admits } of stencils(
      scheme,
      form,
      triangles,
    )) {
      const misfit = (slope) =>
        risesAt(centroids, slope).reduce((sum, rise, k) => sum + Math.abs(rise - jumps[k]) ** power, 0);
      let least = Number.POSITIVE_INFINITY;
      for (let i = 0; i <= GRID; i++) {
        for (let j = 0; j <= GRID; j++) {
          const trial = planeThrough(points, (bounds[0] * i) / GRID, (bounds[1] * j) / GRID);
          if (admits(risesAt(points, trial))) least = Math.min(least, misfit(trial));
        }
      }
      expect(rises[0] + rises[1] + rises[2]).toBeCloseTo(0, 12);
      expect(admits(risesAt(points, plane))).toBe(true);
      expect(misfit(plane)).toBeLessThanOrEqual(least + 1e-8);
      if (least < misfit([0, 0])) sloped++;
    }
    expect(sloped).toBeGreaterThan(25);
  });

  test.each(SCHEMES)('%s keeps the edge values of a system within the bounds of §4.3', async (scheme) => {
    const found = [];
    for await (const { rises, admits } of stencils(scheme, 'system', triangles))
      found.push(admits([...rises]));
    expect(new Set(found)).toEqual(new Set([true]));
  });

  test.each(SCHEMES.flatMap((scheme) => Object.keys(CASES).map((form) => [scheme, form])))(
    'the shader of %s for a %s matches the reference on noise',
    async (scheme, form) => {
      const spec = { ...CASES[form], time: { end: 1, integrator: 'euler' } };
      expect((await crossCheck(spec, { scheme, triangles, steps: 1 })).linf).toBeLessThan(1e-5);
    },
  );
});

test('the errors rank as in Table 1a', async () => {
  const change = { mesh: { generate: 'delaunay', n: 7, seed: 5, refine: 2 } };
  const errors = [];
  for (const scheme of SCHEMES)
    errors.push((await solve('gersbacher-nolte', { scheme, change })).fields.u.l1);
  const [lsf, qp, lp] = errors;
  expect(qp).toBeLessThan(lp);
  expect(lp).toBeLessThan(lsf);
  [2.24e-3, 9.09e-4, 1.15e-3].forEach((published, i) => {
    expect(errors[i]).toBeLessThan(published);
  });
});

test.each(SCHEMES)('%s stays positive near a vacuum', async (scheme) => {
  const change = { mesh: { generate: 'delaunay', n: 24 } };
  const { fields } = await solve('double-rarefaction', { scheme, change });
  expect(fields.rho.min).toBeLessThan(0.1);
  expect(Math.min(fields.rho.min, fields.p.min)).toBeGreaterThan(0);
});
