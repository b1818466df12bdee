// Small signals on a large background, against linear theory. validation/faults.test.ts has the full sizes.
import { describe, expect, test } from 'vitest';
import { fault, soundInAir, WALLS } from '../support/faults.ts';
import { solve, start } from '../support/runs.ts';

const strip = (n, length) => ({ generate: 'scottish', n: [n, 1], box: [0, 0, length, length / n] });

describe.each(['simd', 'gpu'])('on %s', (backend) => {
  test('a 2 mm seiche in 300 m of water reverses', async () => {
    const { fields } = await solve(fault('deep-seiche-frozen', { mesh: strip(16, 1e4) }), { backend });
    expect(fields.level.linf).toBeLessThan(0.01 * 0.002);
  });

  test('sound of 0.01 Pa travels through a wind', async () => {
    expect((await solve(soundInAir(0.01, 30), { backend })).fields.p.linf).toBeLessThan(0.02 * 0.01);
  });

  test('light rain raises every cell of a deep lake', { tags: 'long' }, async () => {
    const { fields } = await solve(fault('light-rain-lost'), { backend, end: 200 });
    for (const level of [fields.level.min, fields.level.max])
      expect(level / ((200 * 0.1) / 3.6e6)).toBeCloseTo(1, 4);
  });
});

test('the error of a tsunami in deep water falls as the mesh is refined', async () => {
  const errors = [];
  for (const n of [50, 100, 200])
    errors.push((await solve(fault('deep-tsunami', { mesh: strip(n, 1e6) }))).fields.level.linf / 0.1);
  expect(errors[0]).toBeLessThan(0.01);
  expect(errors[1]).toBeLessThan(errors[0] / 1.5);
  expect(errors[2]).toBeLessThan(errors[1] / 1.5);
});

test.each([
  ['a level', 0, (tide) => ({ type: 'level', level: tide })],
  ['a level 1,500 m up', 1500, (tide) => ({ type: 'level', level: `1500 + ${tide}` })],
  ['a depth', 0, (tide) => ({ type: 'open', h: `3000 + ${tide}` })],
])('a tide given as %s drives the current of a standing wave in a deep bay', async (_, datum, sea) => {
  const constants = { w: '2 * pi / 4000', k: 'w / sqrt(9.81 * 3000)', A: '1e-3 / cos(k * 5e4)' };
  const { fields } = await solve({
    constants,
    mesh: strip(16, 5e4),
    equation: { type: 'shallow-water', bed: datum - 3000 },
    initial: { level: `${datum} + A * cos(k * x)` },
    boundaries: { right: sea('1e-3 * cos(w * t)'), ...WALLS },
    time: { end: 1000 },
    exact: { vx: 'A * sqrt(9.81 / 3000) * sin(k * x) * sin(w * t)' },
  });
  expect(fields.vx.linf).toBeLessThan(0.01 * fields.vx.max);
});

test('a faint seiche in a second lake, far above the first, reverses too', async () => {
  const { values, mesh } = await solve({
    mesh: strip(48, 3000),
    equation: { type: 'shallow-water', bed: 'x < 1000 ? 1400 : x < 2000 ? 2000 : -400' },
    initial: { level: 'x < 1500 ? 1500 + 1e-4 * cos(pi * x / 1000) : 0' },
    boundaries: WALLS,
    time: { end: '1000 / sqrt(9.81 * 100)' },
  });
  const errors = values.level.map((level, cell) => {
    const x = mesh.centroids[2 * cell];
    return x < 1000 ? Math.abs(level - 1500 + 1e-4 * Math.cos((Math.PI * x) / 1000)) : 0;
  });
  expect(Math.max(...errors)).toBeLessThan(1e-6);
});

test('friction slows a deep, slow current as it should', async () => {
  const { fields } = await solve({
    mesh: strip(2, 400),
    equation: { type: 'shallow-water', bed: -1000, manning: 0.02 },
    initial: { level: 0, vx: 0.1 },
    boundaries: { left: { type: 'periodic', with: 'right' }, ...WALLS },
    time: { end: 1000 },
  });
  const loss = 0.1 - 0.1 / (1 + 9.81 * 0.02 ** 2 * 1e-4 * 0.1 * 1000);
  expect((0.1 - fields.vx.max) / loss).toBeCloseTo(1, 2);
});

test('a closed basin keeps its water while it drains into one corner', async () => {
  const { values, mesh } = await solve(fault('closed-basin-drains'), { end: 40_000 });
  expect(values.h.reduce((sum, h, cell) => sum + h * mesh.areas[cell], 0) / 100).toBeCloseTo(1, 7);
});

test('10 Pa of sound travels through water under the law of Tait', async () => {
  const { fields } = await solve({
    constants: { c: 'sqrt(2.1e6)', wave: '10 * exp(-((x - 35 - (c + 2) * t) / 10)^2)' },
    mesh: strip(60, 100),
    equation: { type: 'barotropic', pressure: '3e8 * ((rho / 1000)^7 - 1) + 1e5' },
    initial: { rho: '1000 + wave / c^2', vx: '2 + wave / (1000 * c)' },
    boundaries: { left: { type: 'periodic', with: 'right' }, ...WALLS },
    time: { end: 0.02 },
    exact: { p: '1e5 + wave' },
  });
  expect(fields.p.linf).toBeLessThan(0.2);
});

const anomaly = (equation, field = 'u') => ({
  constants: { wave: '35 + 1e-6 * exp(-((x - 0.2 - t) / 0.15)^2)' },
  mesh: strip(50, 1),
  equation,
  initial: { [field]: 'wave' },
  boundaries: { '*': { type: 'open', [field]: 'wave' } },
  time: { end: 0.6 },
  exact: { [field]: 'wave' },
});

test.each([
  [{ type: 'advection', velocity: [1, 0] }],
  [{ type: 'advection', velocity: [1, 0], diffusion: 1e-7, form: 'advective' }],
  [{ type: 'scalar', flux: ['u^2 / 70', 0] }],
  [{ type: 'front', speed: 0, velocity: [1, 0] }, 'g'],
])('an anomaly of 1e-6 on 35 is carried by %j', async (equation, field = 'u') => {
  const { fields, budget } = await solve(anomaly(equation, field));
  expect(fields[field].linf).toBeLessThan(0.02 * 1e-6);
  for (const { residual } of Object.values(budget)) expect(residual).toBeLessThan(1e-6);
});

test('where no background can serve, a note says so', async () => {
  const { notes } = await solve(anomaly({ type: 'advection', velocity: [1, 0], decay: 5 }), { steps: 1 });
  expect(notes.join()).toMatch(/u varies by only .* on 35, and because of its decay/);
});

test.each([
  ['two words', fault('deep-tsunami', { mesh: strip(20, 1e6) })],
  ['a departure', soundInAir(0.01, 30, 20)],
])('a state held as %s resumes to the same bits', async (_, spec) => {
  const [whole, resumed] = [await start(spec), await start(spec)];
  await whole.advance({ steps: 7 });
  await resumed.restore(await whole.snapshot());
  for (const run of [whole, resumed]) await run.advance();
  expect((await resumed.snapshot()).contents).toEqual((await whole.snapshot()).contents);
});
