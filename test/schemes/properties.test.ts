/** @module-tag slow */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { midpoint } from '../../src/mesh/sides.ts';
import { Stencil } from '../../src/mesh/stencil.ts';
import { Reconstruction } from '../../src/methods/muscl/reference/reconstruction.ts';
import { referenceGeometry } from '../../src/methods/muscl/schemes/geometry.ts';
import { schemes } from '../../src/methods/muscl/schemes/registry.ts';
import { extremes, inSourceOrder } from '../../src/run/fields.ts';
import { flipped, offset, scaled, shuffled, triangulations } from '../support/meshes.ts';
import { prepare, solve } from '../support/runs.ts';

const check = (arbitraries, property, numRuns) =>
  fc.assert(fc.asyncProperty(...arbitraries, property), { seed: 2010, numRuns, endOnFailure: true });
const named = (keep) => schemes.filter(keep).map(({ name }) => name);
const largestGap = (a, b) => a.reduce((gap, value, i) => Math.max(gap, Math.abs(value - b[i])), 0);
const between = (low, high) => fc.integer({ min: 1, max: 9973 }).map((i) => low + ((high - low) * i) / 9974);

/** A flow that turns and shears, entering and leaving through every side. */
const transport = (scheme, initial, inflow, constants = { X: 'x', Y: 'y', size: 1 }) => ({
  constants,
  equation: {
    type: 'advection',
    streamFunction: 'size^2 * (sin(3 * X + 0.4) * cos(2 * Y - 0.3) + 0.3 * X - 0.2 * Y)',
  },
  initial: { u: initial },
  boundaries: { '*': { type: 'open', u: inflow } },
  scheme,
  time: { end: 10 },
});

describe('a linear field is reproduced at the collocation points', () => {
  // These limit at M by the three neighbours alone, or are not meant to be exact.
  const inexact = ['first-order', 'barth-jespersen', 'monoslope-mp-m', 'bounded', 'algebraic', 'sharp'];
  const exact = named(({ name }) => /-[qm]$/.test(name) && !inexact.includes(name));
  test.each([...exact, 'bounded'])('%s', (scheme) =>
    check(
      [triangulations, between(0, 2 * Math.PI)],
      async (triangles, angle) => {
        const [a, b] = [Math.cos(angle), Math.sin(angle)];
        const { problem, initialState } = await prepare(transport(scheme, `${a} * x + ${b} * y`, 0), {
          triangles,
        });
        const { mesh } = problem;
        const reconstruction = new Reconstruction(problem);
        reconstruction.compute(initialState, 0);
        const rim = new Set([...mesh.boundarySides].map((side) => mesh.corners[side]));
        const stencil = new Stencil(mesh);
        for (let cell = 0; cell < mesh.cellCount; cell++) {
          const { smallestWeight, ratios, neighbourX, neighbourY } = stencil.moveTo(cell);
          if (smallestWeight < 0.02 || mesh.corners.subarray(3 * cell, 3 * cell + 3).some((p) => rim.has(p)))
            continue;
          for (let k = 0; k < 3; k++) {
            const side = 3 * cell + k;
            const expected = scheme.endsWith('-q')
              ? initialState[cell] + ratios[k] * (a * neighbourX[k] + b * neighbourY[k])
              : a * midpoint(mesh, side, 0) + b * midpoint(mesh, side, 1);
            expect(reconstruction.faces[side]).toBeCloseTo(expected, 11);
          }
        }
      },
      8,
    ),
  );
});

describe.each([
  { backend: 'reference', rounding: 1e-13, budget: 1e-12, runs: 4 },
  { backend: 'simd', rounding: 1e-6, budget: 1e-6, runs: 2 },
])('on $backend', ({ backend, rounding, budget, runs }) => {
  test.each(named(() => true))('%s keeps a constant', (scheme) =>
    check(
      [triangulations],
      async (triangles) => {
        const { fields } = await solve(transport(scheme, 0.7, 0.7), { triangles, backend, steps: 12 });
        expect(Math.max(fields.u.max - 0.7, 0.7 - fields.u.min)).toBeLessThan(rounding);
      },
      runs / 2,
    ),
  );

  test.each(named(({ keepsBounds }) => keepsBounds))(
    '%s keeps bounds and mass at the longest step',
    (scheme) =>
      check(
        [triangulations, between(100, 900)],
        async (triangles, frequency) => {
          const noise = `sin(${frequency} * x + 77 * y * y) > 0 ? 1 : sin(999 * x * y)^8`;
          const time = { end: 10, cfl: 1, ...(!scheme.startsWith('swept') && { integrator: 'euler' }) };
          // An inflow that flickered in time would have the step cut short to follow it.
          const spec = { ...transport(scheme, noise, 'sin(9 * x + 40 * y) > 0'), time };
          for (const steps of [1, 12]) {
            const result = await solve(spec, { triangles, backend, steps });
            expect(result.fields.u.min).toBeGreaterThan(-rounding);
            expect(result.fields.u.max).toBeLessThan(1 + rounding);
            expect(result.budget.u.residual).toBeLessThan(budget);
          }
        },
        runs,
      ),
  );

  // In f32, one scheme for each set of coefficients.
  const families = ['bounded', 'monoslope-optimal-tvd-q', 'multislope-van-leer-q', 'multislope-minmod-m'];
  test.each(backend === 'simd' ? families : named(() => true))(
    '%s does not depend on numbering, orientation, scale or offset',
    (scheme) =>
      check(
        [triangulations],
        async (triangles) => {
          const solveOn = async (moved, size = 1, shift = 0) => {
            const constants = { size, X: `(x - ${shift}) / size`, Y: `(y - ${shift}) / size` };
            const spec = transport(scheme, 'exp(sin(5 * X + 1) * cos(4 * Y - X))', '1 + X / 3', constants);
            const { values, mesh } = await solve(spec, { triangles: moved, backend, steps: 6 });
            return inSourceOrder(mesh, values.u);
          };
          const plain = await solveOn(triangles);
          const tolerance = 100 * rounding;
          expect(extremes(plain).max - extremes(plain).min).toBeGreaterThan(0.1);
          expect(largestGap((await solveOn(shuffled(triangles))).sort(), plain.toSorted())).toBeLessThan(
            tolerance,
          );
          expect(largestGap(await solveOn(flipped(triangles, (cell) => cell % 3 > 0)), plain)).toBeLessThan(
            tolerance,
          );
          for (const size of [1e-6, 1e6]) {
            expect(largestGap(await solveOn(scaled(triangles, size), size), plain)).toBeLessThan(tolerance);
          }
          // The offset itself rounds the points by 5e-10.
          expect(largestGap(await solveOn(offset(triangles, 5e6), 1, 5e6), plain)).toBeLessThan(
            Math.max(tolerance, 1e-6),
          );
        },
        1,
      ),
  );
});

describe('the optimal slopes match a brute-force search', () => {
  test.each(['tvd', 'mp'])('in the %s domain', (domain) =>
    check(
      [triangulations, fc.array(fc.tuple(between(-1, 1), between(-1, 1), between(-1, 1)), { minLength: 8 })],
      async (triangles, stencils) => {
        const { mesh, scheme } = (
          await prepare(transport(`monoslope-optimal-${domain}-q`, 0, 0), { triangles })
        ).problem;
        const reconstruct = scheme.reference(referenceGeometry(mesh));
        for (const [index, jumps] of stencils.entries()) {
          const cell = (7 * index) % mesh.cellCount;
          const { ratios, weights, smallestWeight } = new Stencil(mesh).moveTo(cell);
          if (smallestWeight < 0.02) continue;
          // In terms of the rises at Q: (22) with its TVD bounds, or (25) with its MP bounds.
          const bounds = jumps.map((jump, k) => (domain === 'tvd' ? ratios[k] * jump : jump));
          const misfit = (rises) =>
            rises.reduce(
              (sum, rise, k) =>
                sum + ((ratios[k] * jumps[k] - rise) / (domain === 'tvd' ? 1 : ratios[k])) ** 2,
              0,
            );
          const third = (a, b) =>
            (-ratios[2] / weights[2]) * ((weights[0] * a) / ratios[0] + (weights[1] * b) / ratios[1]);
          const isInside = (rise, k) => rise / bounds[k] > -1e-12 && rise / bounds[k] < 1 + 1e-12;
          let least = Number.POSITIVE_INFINITY;
          for (let i = 0; i <= 120; i++) {
            for (let j = 0; j <= 120; j++) {
              const [a, b] = [(bounds[0] * i) / 120, (bounds[1] * j) / 120];
              if (isInside(third(a, b), 2)) least = Math.min(least, misfit([a, b, third(a, b)]));
            }
          }
          const rises = new Float64Array(3);
          reconstruct(cell, { jumps: Float64Array.from(jumps) }, rises);
          expect([...rises].every(isInside)).toBe(true);
          expect(rises[2]).toBeCloseTo(third(rises[0], rises[1]), 12);
          expect(misfit([...rises])).toBeLessThanOrEqual(least + 1e-12);
        }
      },
      20,
    ),
  );
});
