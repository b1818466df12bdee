import { expect, test } from 'vitest';
import { meanWhere } from '../euler/support.ts';
import { fault } from '../support/faults.ts';
import { crossCheck, solve } from '../support/runs.ts';
import { basin, G, worstResidual } from './support.ts';

const weir = (mesh, more) =>
  fault('weir-step-head', { mesh: { box: [60, 0, 130, 10], ...mesh }, time: { end: 150 }, ...more });

test.each([
  ['along its faces', { generate: 'scottish', n: [14, 1] }, 0.02],
  ['across them', { generate: 'delaunay', n: [14, 2] }, 0.05],
])('a broad sill on a mesh %s has the head of critical flow', async (_, mesh, within) => {
  const head = meanWhere(await solve(weir(mesh)), 'level', (x) => x < 78) - 2;
  const approach = (0.6 / 2.5) ** 2 / (2 * G);
  expect(Math.abs(head / (1.5 * Math.cbrt(0.6 ** 2 / G) - approach) - 1)).toBeLessThan(within);
});

test('a long wave passes onto a shelf with the height that linear theory gives', async () => {
  const wave = '1e-3 * exp(-((x - 1000) / 350)^2)';
  const initial = { level: wave, vx: `${wave} * sqrt(9.81 / 9)` };
  const spec = basin(
    [100, 2],
    [0, 0, 3000, 60],
    { bed: 'x < 2000 ? -9 : -1' },
    { initial, time: { end: 200 } },
  );
  const { fields } = await solve(spec);
  expect(Math.abs(fields.level.max / (2e-3 / (1 + Math.sqrt(1 / 9))) - 1)).toBeLessThan(0.04);
});

test('water stays at rest over a drowned sill, and stirring there dies down', async () => {
  const still = (initial) =>
    weir(
      { generate: 'delaunay', n: [14, 3] },
      { initial, boundaries: { '*': { type: 'wall' } }, time: { end: 400 } },
    );
  expect((await solve(still({ level: 2.3 }), { steps: 20 })).fields.maxSpeed.max).toBe(0);
  const stirred = await solve(
    still({ level: 2.3, vx: '1e-3 * sin(37 * x * y)', vy: '1e-3 * cos(53 * x * y)' }),
  );
  expect(stirred.fields.speed.max).toBeLessThan(3e-4);
});

test('the shaders and the reference agree at a weir', async () => {
  expect((await crossCheck(weir({ generate: 'delaunay', n: [14, 2] }), { end: 20 })).passed).toBe(true);
});

test('a sink takes what is there, and does not shorten the step', async () => {
  const spec = fault('sink-step-collapse', { initial: { h: 0.03, c: 2 } });
  const drained = await solve(spec, { end: 600 });
  const undrained = await solve({ ...spec, equation: { ...spec.equation, rain: 0 } }, { end: 600 });
  expect(drained.steps).toBeLessThan(1.1 * undrained.steps);
  expect(drained.fields.h.min).toBeGreaterThanOrEqual(0);
  expect(drained.budget.hc.sources / drained.budget.h.sources).toBeCloseTo(2, 4);
  expect(worstResidual(drained)).toBeLessThan(1e-6);
});

test('a sink takes its full rate until a pond is empty, and no more', async () => {
  const pond = basin(2, [0, 0, 10, 10], { rain: -1e-3 }, { initial: { h: 0.1 }, time: { end: 300 } });
  expect((await solve(pond, { end: 90 })).fields.h.max).toBeCloseTo(0.01, 7);
  const { budget, fields } = await solve(pond);
  expect(budget.h.sources).toBeCloseTo(-10, 4);
  expect(fields.h.min).toBeGreaterThanOrEqual(0);
});
