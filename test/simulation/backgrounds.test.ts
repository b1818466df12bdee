import { expect, test } from 'vitest';
import { riseOf } from '../../src/equations/background.ts';
import { evaluator } from '../../src/formula/evaluate.ts';
import { start } from '../support/runs.ts';

test('a small rise of a cubic is exact, and is worked out without a difference', () => {
  const state = { kind: 'variable', name: 'state' };
  const cube = { kind: 'call', name: '*', args: [state, { kind: 'call', name: '*', args: [state, state] }] };
  const rise = riseOf(cube, 2);
  const [isSmall, small] = rise.args.map((part) => evaluator(part)({ state: 0.1 }));
  expect(isSmall).toBe(1);
  expect(small).toBeCloseTo(2.1 ** 3 - 8, 13);
});

test('still air presses on a wall with its whole pressure', async () => {
  const spec = {
    mesh: { generate: 'diagonal', n: 3 },
    equation: { type: 'euler' },
    initial: { rho: 1.2, p: 1e5 },
    boundaries: { left: { type: 'wall' }, '*': { type: 'wall' } },
    time: { end: 1e-3 },
  };
  const run = await start(spec);
  await run.advance();
  const left = run.setup.problem.mesh.boundaries.findIndex(({ name }) => name === 'left');
  expect((await run.readTotals()).boundaries[left][1]).toBeCloseTo(1e5 * 1e-3, 3);
  run.dispose();
});
