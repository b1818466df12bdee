// The linear solvers, the element, and the implicit methods on each back end.
import { describe, expect, test } from 'vitest';
import { GridMatrix, solveGeneral, solveSymmetric } from '../../src/linear/reference.ts';
import { Diamonds, pressureGrid } from '../../src/methods/staggered/diamonds.ts';
import { couplingsOf } from '../../src/methods/staggered/stiffness.ts';
import { decodeCheckpoint, encodeCheckpoint } from '../../src/run/checkpoint.ts';
import { checkerboard, on } from '../support/polygons.ts';
import { crossCheck, prepare, solve } from '../support/runs.ts';
import { PRESSURE_CORRECTION as method, withRun } from './support.ts';

const diamondsOf = async (mesh) => new Diamonds((await prepare('bump', { change: { mesh } })).problem.mesh);

test('a square has the stiffness of Rannacher and Turek, and a right triangle that of Crouzeix and Raviart', async () => {
  const sorted = async (generate, count) =>
    [...couplingsOf(await diamondsOf({ generate, n: 1 })).slice(0, count)].sort();
  // ∫ ∇ζ · ∇ζ′ is −3/2 for sides that meet and 1/2 for opposite ones; on the triangle it is −2 and 0.
  expect(await sorted('rectangles', 6)).toEqual(
    [-0.5, -0.5, 1.5, 1.5, 1.5, 1.5].map((each) => expect.closeTo(each, 12)),
  );
  expect(await sorted('diagonal', 3)).toEqual([0, 2, 2].map((each) => expect.closeTo(each, 12)));
});

test.each([
  ['conjugate gradients solve a singular Neumann problem', solveSymmetric, 0],
  ['BiCGStab solves one with transport', solveGeneral, 3],
])('in f64, %s', async (_, solver, transport) => {
  const diamonds = await diamondsOf({ generate: 'delaunay', n: 40 });
  const { graph, levels } = pressureGrid(diamonds, () => transport > 0);
  const matrix = new GridMatrix(graph, levels);
  matrix.diffusion.set(graph.weights);
  matrix.transport.set(graph.weights.map((_, side) => transport * Math.max(diamonds.normals[2 * side], 0)));
  matrix.close();
  const wanted = graph.areas.map((_, cell) => Math.sin(cell) + diamonds.mesh.centroids[2 * cell]);
  const right = new Float64Array(graph.size);
  matrix.multiply(wanted, right);
  const { multiply, precondition } = matrix;
  const { solution, hasConverged } = solver({
    multiply,
    precondition,
    right,
    goal: 1e-18,
    mostIterations: 30,
  });
  const level = transport > 0 ? 0 : solution[0] - wanted[0];
  expect(hasConverged).toBe(true);
  expect(Math.max(...solution.map((value, cell) => Math.abs(value - level - wanted[cell])))).toBeLessThan(
    1e-8,
  );
});

const STREET = ['vortex-street', { n: 12 }];
const TUBE = ['sod', { n: 60, method }];
const BLOCKS = ['colliding-blocks', { n: 8 }];

describe('on each back end', { tags: ['slow'] }, () => {
  test.each(['simd', 'gpu'].flatMap((backend) => [STREET, TUBE, BLOCKS].map((each) => [backend, ...each])))(
    '%s agrees with the reference on %s',
    async (backend, name, options) => {
      expect(await crossCheck(name, { ...options, backend, steps: 12 })).toMatchObject({
        steps: 12,
        passed: true,
      });
    },
  );

  test('simd agrees with the reference at hanging nodes, with upwinding', async () => {
    const verdict = await crossCheck('cavity', {
      ...(await on(checkerboard(6))),
      scheme: 'first-order',
      steps: 12,
    });
    expect(verdict.passed).toBe(true);
  });

  test.each([
    ['momentum', '(dot(jump, jump) + noise), 0.0,', '(dot(jump, jump) + noise), 0.1,', STREET],
    ['momentum', 'fluxes[k] -= mean;', 'fluxes[k] -= 0.9 * mean;', STREET],
    ['projection', 'last + 2.0 * stage.dt', 'last + 1.9 * stage.dt', STREET],
    ['tracers', '0.5 * substep()', '0.45 * substep()', STREET],
    ['results', 'pushOn(cell, k) - losses[k]', 'pushOn(cell, k) - 0.9 * losses[k]', STREET],
    ['gas', 'sqrt(massOf(edge) / inertiaOf(edge))', '1.0', TUBE],
    ['pressure-correction', '0.5 * earlierDensityIn(cell)', '0.45 * earlierDensityIn(cell)', TUBE],
  ])('verify fails %s.wgsl without "%s"', async (file, right, wrong, [name, options]) => {
    const spoil = [[`methods/staggered/${file}`, right, wrong]];
    expect((await crossCheck(name, { ...options, spoil, steps: 12 })).passed).toBe(false);
  });

  test.each(['simd', 'gpu', 'reference'])(
    'a run on %s resumes from a checkpoint to the same bits',
    async (backend) => {
      const [name, options] = backend === 'simd' ? TUBE : STREET;
      await withRun(name, { ...options, backend }, async (run) => {
        await run.advance({ steps: 3 });
        const parts = encodeCheckpoint({
          identity: {},
          snapshot: await run.snapshot(),
          frames: [],
          series: new Float64Array(),
        });
        await run.advance({ steps: 5 });
        const { contents, clock } = await run.snapshot();
        await run.reset();
        await run.restore(decodeCheckpoint(Buffer.concat(parts), 'checkpoint').snapshot);
        for (let step = 0; step < 5; step++) await run.advance({ steps: 1 });
        expect(await run.snapshot()).toMatchObject({ contents, clock });
      });
    },
  );

  test('the number of threads changes no bit', async () => {
    const [one, three] = [
      await solve('cavity', { steps: 5 }),
      await solve('cavity', { steps: 5, threads: 3 }),
    ];
    expect(three.adapter).toMatch(/3 threads/);
    expect(three.values).toEqual(one.values);
  });

  test.each(['simd', 'gpu', 'reference'])(
    'on %s, a solve that does not converge stops the run at the last good state',
    async (backend) => {
      const change = {
        boundaries: { top: { type: 'wall', vx: 't > 0.25' }, '*': { type: 'wall' } },
        solver: { iterations: 1 },
        time: { end: 1, dt: 0.125 },
      };
      await withRun('cavity', { n: 16, change, backend }, async (run) => {
        await expect(run.advance()).rejects.toThrow(
          /stopped at t = 0.25 \(step 3\): the solve for the \w+ did not converge.*"iterations"/,
        );
        expect(Math.max(...(await run.fields()).get('speed'))).toBe(0);
      });
    },
  );
});
