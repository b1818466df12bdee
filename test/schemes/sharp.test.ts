import fc from 'fast-check';
import { expect, test } from 'vitest';
import { referenceGeometry } from '../../src/methods/muscl/schemes/geometry.ts';
import { forAll } from '../support/meshes.ts';
import { crossCheck, prepare, solve } from '../support/runs.ts';
import { turnCylinder } from './fronts.ts';

const delaunay = (n) => ({ generate: 'delaunay', n });

test('edge values average to the cell and stay in its range, as the proof of the bounds needs', async () => {
  const { problem } = await prepare('cylinder', { scheme: 'sharp', change: { mesh: delaunay(5) } });
  const reconstruct = problem.scheme.reference(referenceGeometry(problem.mesh));
  const share = fc.double({ min: 0, max: 1, noNaN: true }).map((x) => Math.round(x * 1e9) / 1e9);
  const wide = fc.oneof(
    share,
    fc.nat(1000).map((i) => i / 1000),
  );
  forAll(
    fc.tuple(fc.nat(problem.mesh.cellCount - 1), wide, fc.tuple(wide, wide, wide)),
    ([cell, own, others]) => {
      const rises = new Float64Array(3);
      reconstruct(
        cell,
        { jumps: Float64Array.from(others, (u) => u - own), low: -own, high: 1 - own },
        rises,
      );
      expect(rises[0] + rises[1] + rises[2]).toBeCloseTo(0, 14);
      for (const rise of rises) expect(Math.abs(rise)).toBeLessThanOrEqual(own * (1 - own) * (1 + 1e-14));
    },
    2000,
  );
});

test('a disc keeps its shape and the width of its rim for four turns', async () => {
  const n = 28;
  const [first, , , fourth] = await turnCylinder('sharp', delaunay(n));
  expect(first.width).toBeLessThan(1.5 / n);
  expect(fourth.width).toBeLessThan(1.01 * first.width);
  expect(fourth.stray).toBeLessThan(0.5 / n);
});

test.each([
  [1, 0],
  [-3e5, 2e5],
  [2e-12, 3e-12],
])('a step from %s to %s moves like one from 0 to 1', async (outside, inside) => {
  const run = (from, to) => {
    const initial = { u: `hypot(x - 0.5, y - 0.3) < 0.2 ? ${to} : ${from}` };
    const change = { mesh: delaunay(20), initial, boundaries: { '*': { type: 'open', u: from } } };
    return solve('cylinder', { scheme: 'sharp', end: 0.5, change });
  };
  const [unit, moved] = [(await run(0, 1)).values.u, (await run(outside, inside)).values.u];
  const gaps = moved.map((u, cell) => Math.abs((u - outside) / (inside - outside) - unit[cell]));
  expect(Math.max(...gaps)).toBeLessThan(1e-4);
});

test.each(['step-rotation', 'step-strain', 'step-vortex'])('%s agrees with the reference', async (name) => {
  const { scheme, passed } = await crossCheck(name, { n: 16, steps: 60, tolerance: 2e-5 });
  expect([scheme, passed]).toEqual(['sharp', true]);
});

test.each(['sod', 'gersbacher-nolte'])('it is refused for the nonlinear case %s', (name) =>
  expect(prepare(name, { scheme: 'sharp', n: 4 })).rejects.toThrow(
    /"sharp" does not suit .* These do: swept, bounded/,
  ),
);
