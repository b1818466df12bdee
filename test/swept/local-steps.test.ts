import { expect, test } from 'vitest';
import { nodePlatform } from '../../src/node/platform.ts';
import { createBackend } from '../../src/run/choose-backend.ts';
import { extremes } from '../../src/run/fields.ts';
import { Run } from '../../src/run/run.ts';
import { crossCheck, solve, start } from '../support/runs.ts';
import { DRY_DAM, LEVELLED, rotating, WALLS, withTime } from './support.ts';

const BUMP = rotating('exp(-((x - 0.5)^2 + (y - 0.28)^2) / 0.012)', LEVELLED);
const SWIRL = rotating('hypot(x - 0.5, y - 0.6) < 0.3', LEVELLED, {
  equation: { type: 'advection', streamFunction: 'sin(pi * x)^2 * sin(pi * y)^2 * cos(pi * t / 2) / pi' },
  time: { end: 2 },
});
const SOUND = {
  version: 2,
  constants: { pulse: '1e-3 * exp(-((x - 0.4 - t) / 0.12)^2)' },
  mesh: LEVELLED,
  equation: { type: 'euler' },
  initial: { rho: '1.4 * (1 + pulse)', vx: 'pulse', p: '1 + 1.4 * pulse' },
  boundaries: WALLS,
  time: { end: 0.3 },
  exact: { vx: 'pulse' },
};

test.each([
  ['a bump', BUMP, 'u'],
  ['a disc in a flow that reverses', SWIRL, 'u'],
  ['sound', SOUND, 'vx'],
  ['a dam on a dry bed', DRY_DAM, 'h'],
])('with %s they save work, close the budget, and add under a fifth to the error', async (_, spec, field) => {
  const [local, even] = [await solve(spec), await solve(withTime(spec, { localSteps: false }))];
  expect(even.cellUpdates).toBe(even.cells * even.steps);
  expect(local.cellUpdates).toBeLessThan(0.7 * even.cellUpdates);
  expect(local.fields[field].l1).toBeLessThan(1.2 * even.fields[field].l1);
  for (const { residual } of Object.values(local.budget)) expect(residual).toBeLessThan(1e-6);
});

test('bounds hold where levels meet, and in f64 the budget closes to its rounding', {
  tags: 'long',
}, async () => {
  const { fields, budget, cells, steps, cellUpdates } = await solve(withTime(SWIRL, { end: 1.2 }), {
    backend: 'reference',
  });
  expect(cellUpdates).toBeGreaterThan(cells * steps);
  expect(fields.u.min).toBeGreaterThan(-1e-12);
  // The flow's means over a step and over its parts agree only as well as they are integrated.
  expect(fields.u.max).toBeLessThan(1 + 1e-9);
  expect(budget.u.residual).toBeLessThan(1e-12);
});

test('dry ground that nothing reaches costs nothing, and the tracer keeps its bounds', async () => {
  const longer = { ...DRY_DAM, mesh: { generate: 'scottish', n: [512, 4], box: [0, 0, 128, 1] } };
  const shorter = { ...DRY_DAM, mesh: { generate: 'scottish', n: [128, 4], box: [0, 0, 32, 1] } };
  const [far, near] = [await solve(longer), await solve(shorter)];
  expect(far.cellUpdates / near.cellUpdates).toBeLessThan(1.05);
  const wet = far.values.c.filter((_, cell) => far.values.h[cell] > 1e-4);
  expect(Math.min(...wet)).toBeGreaterThan(0.5 - 1e-5);
  expect(Math.max(...wet)).toBeLessThan(1 + 1e-5);
});

test('rain that starts late wakes the ground that it falls on', async () => {
  const equation = { type: 'shallow-water', manning: 0.03, rain: 't > 0.5 && t < 0.8 && x > 40 ? 0.01 : 0' };
  const { budget } = await solve({ ...DRY_DAM, equation, mesh: { ...DRY_DAM.mesh, generate: 'scottish' } });
  expect(budget.h.sources / (0.3 * 0.01 * 20)).toBeCloseTo(1, 4);
  expect(budget.h.residual).toBeLessThan(1e-6);
});

test('a lake with an island stays exactly at rest', async () => {
  const equation = {
    type: 'shallow-water',
    bed: '1.5 * exp(-20 * ((x - 0.3)^2 + (y - 0.5)^2))',
    manning: 0.02,
  };
  const spec = {
    version: 2,
    mesh: LEVELLED,
    equation,
    initial: { level: 1 },
    boundaries: WALLS,
    time: { end: 0.3 },
  };
  const { fields, cells, steps, cellUpdates } = await solve(spec);
  expect(cellUpdates).toBeGreaterThan(cells * steps);
  expect(fields.speed.max).toBe(0);
});

test('results depend neither on threads, nor on batches, nor on an interruption', async () => {
  const spec = {
    ...DRY_DAM,
    mesh: { ...DRY_DAM.mesh, n: [320, 10], box: [0, 0, 20, 0.6] },
    time: { end: 0.4 },
  };
  const whole = await start(spec);
  const first = await start(spec, { threads: 2 });
  await whole.advance();
  for (let step = 0; step < 5; step++) await first.advance({ steps: 1 });
  const create = () => createBackend(first.setup.problem, { backend: 'simd', threads: 2 }, nodePlatform);
  const second = await Run.start(first.setup, create, await first.snapshot());
  await second.advance();
  expect([second.backend.threads, second.setup.problem.stepping.levels > 1]).toEqual([2, true]);
  expect({ ...(await second.snapshot()), solveSeconds: 0 }).toEqual({
    ...(await whole.snapshot()),
    solveSeconds: 0,
  });
  for (const run of [whole, first, second]) run.dispose();
});

test.each([
  ['a flow that reverses', SWIRL, 'gpu'],
  ['sound', SOUND, 'simd'],
  ['a dam', DRY_DAM, 'simd'],
])('the shaders agree with the reference on %s', async (_, spec, backend) => {
  expect(await crossCheck(spec, { backend, steps: 8 })).toMatchObject({ passed: true });
});

test.each([
  ['forgets to move the coarse side in time', 'flux-between-levels', '2.0 * place.y + place.x - 1.0', '0.0'],
  [
    'hands over too little',
    'flux-between-levels',
    '+ place.x * flux.amount[i]',
    '+ 0.99 * place.x * flux.amount[i]',
  ],
])('verify fails a shader that %s', async (_, file, right, wrong) => {
  const spoil = [[`methods/swept/${file}`, right, wrong]];
  expect(await crossCheck(BUMP, { spoil, steps: 40 })).toMatchObject({ passed: false });
});

test('bounds hold after every step of a flow that turns quickly', async () => {
  const equation = { type: 'advection', velocity: ['cos(30 * t)', 'sin(30 * t)'] };
  const run = await start(
    rotating('sin(60 * x) * sin(50 * y) > 0', LEVELLED, { equation, time: { end: 0.5 } }),
  );
  expect(run.setup.problem.stepping.levels).toBeGreaterThan(2);
  while (!run.finished) {
    await run.advance({ steps: 1 });
    const { min, max } = extremes(await run.backend.read('state'));
    expect(Math.max(-min, max - 1)).toBeLessThan(5e-7);
  }
  run.dispose();
});
