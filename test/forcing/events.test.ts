// Whatever a case makes enter must enter, to 1e-4, however short the event and however long the run.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/mesh/random.ts';
import { fault, reading, WALLS } from '../support/faults.ts';
import { solve, start } from '../support/runs.ts';

const expectShare = (value, exact, within = 1e-4) => expect(Math.abs(value / exact - 1)).toBeLessThan(within);

/** Still water of unit area, into which `source` is released. */
const pond = (source, time, more) => ({
  mesh: { generate: 'delaunay', n: 3 },
  equation: { type: 'advection', velocity: [0, 0], source },
  initial: { u: 0 },
  boundaries: WALLS,
  time,
  ...more,
});
const released = async (spec, options) => (await solve(spec, options)).budget.u.final;

describe.each(['simd', 'gpu', 'reference'])('on %s', (backend) => {
  test('a storm in a dry week, and rain in blocks, leave 30 mm', async () => {
    const mesh = { generate: 'diagonal', n: 1, box: [0, 0, 4e4, 4e4] };
    for (const name of ['storm-skipped', 'block-rain'])
      expectShare((await solve(fault(name, { mesh }), { backend, ...reading() })).fields.h.min, 0.03);
  });

  test('a flood enters a dry channel', async () => {
    const mesh = { generate: 'diagonal', n: [4, 1], box: [0, 0, 1000, 200] };
    const { budget } = await solve(
      fault('hydrograph-skipped', {
        mesh,
        boundaries: { left: fault('hydrograph-skipped').boundaries.left, ...WALLS },
      }),
      { backend, end: 22_600, ...reading() },
    );
    expectShare(budget.h.final, 12_500);
  });

  test('a spill enters', async () => {
    expectShare((await solve(fault('spill-skipped'), { backend, n: 6, ...reading() })).budget.u.sources, 700);
  });
});

describe.each(['ssp-rk3', 'ssp-rk2', 'euler'])('with %s', (integrator) => {
  test.each([
    ['t > 5000 && t < 5060', 60],
    ['t >= 5000 && t <= 5000.001 ? 1000 : 0', 1],
    ['exp(-((t - 5003) / 2)^2)', 2 * Math.sqrt(Math.PI)],
    [
      '1e-3 * sin(t / 3e4)^2 * (t < 3e4 * pi) + exp(-(t - 7777) * (t - 7777))',
      15 * Math.PI + Math.sqrt(Math.PI),
    ],
    ['max(0, 1 - abs(t - 9000) / 7)', 7],
    ['t > 5000 && t < 5060 ? sin(pi * (t - 5000) / 60)^2 : 0', 30],
    ['sqrt(max(0, 1 - ((t - 500) / 4)^2))', 2 * Math.PI],
    ['sech((t - 6000) / 3)^2', 6],
    ['(mod(t, 3600) < 5) * (t < 36000)', 50],
    ['x > -1 && t > 20 && t < 21 ? 2 * x : 0', 1],
  ])('%s gives its integral', async (source, integral) => {
    for (const [end, output] of [
      [1e5, {}],
      [604_800, { every: 5000 }],
    ]) {
      const { budget, steps } = await solve(pond(source, { end, integrator }, { output }));
      expectShare(budget.u.final, integral);
      expect(steps).toBeLessThan(600);
    }
  });

  test('a series gives its integral, through a function and through repeats', async () => {
    const options = reading({ 'saw.csv': 'time,q\n0,0\n7,10\n7,2\n10,2\n' });
    const constants = { q: { file: 'saw.csv', extend: 'repeat' } };
    const time = { end: 1e5, integrator };
    expectShare(await released(pond('q', time, { constants }), options), 41e4);
    expectShare(await released(pond('max(0, q - 5)', time, { constants }), options), 8.75e4);
  });
});

test('a fixed step does not pass over an event either', async () => {
  expectShare(
    await released(pond('exp(-((t - 5003) / 2)^2)', { end: 1e4, dt: 500 })),
    2 * Math.sqrt(Math.PI),
  );
});

test.each([
  ['exp(-((t - 5000 - 100 * x) / 3)^2)', 3 * Math.sqrt(Math.PI), 1e-4],
  // Each cell meets the edges at its own times, which steps resolve but do not land on.
  ['t > 5000 + 100 * x && t < 5060 + 100 * x', 60, 2e-3],
])('a pattern that crosses the mesh, %s, is followed', async (source, integral, within) => {
  expectShare(await released(pond(source, { end: 1e5 }), { n: 10 }), integral, within);
});

test('a short gust carries, and a short pulse enters a gas', async () => {
  const gust = pond(
    0,
    { end: 1e4 },
    {
      equation: { type: 'advection', velocity: ['0.1 * (t > 50 && t < 51)', 0] },
      boundaries: { '*': { type: 'open', u: 1 } },
    },
  );
  expectShare(await released(gust, { n: 16 }), 0.1);
  const jet = {
    mesh: { generate: 'diagonal', n: 2 },
    equation: { type: 'euler' },
    initial: { rho: 1, vx: 5, p: 1 },
    boundaries: {
      left: { type: 'open', rho: '1 + (t > 0.02 && t < 0.0201)', vx: 5, p: 1 },
      right: { type: 'open' },
      ...WALLS,
    },
    time: { end: 10 },
  };
  const run = await start(jet);
  await run.advance({ to: 0.03 });
  expectShare(
    (await run.readTotals()).boundaries.flat()[
      4 * run.setup.problem.mesh.boundaries.findIndex(({ name }) => name === 'left')
    ] - 0.15,
    5e-4,
    1e-3,
  );
  run.dispose();
});

const random = seededRandom(3);
const noise = Float64Array.from({ length: 1e6 + 1 }, (_, row) =>
  row === 654_321 ? 5000 : Math.round(100 * random()),
);
const noisy = reading({ 'noise.csv': `time,q\n${Array.from(noise, (q, row) => `${row},${q}`).join('\n')}` });

test('a million noisy rows give their integral in a few thousand steps', { tags: 'long' }, async () => {
  const { budget, steps } = await solve(pond({ file: 'noise.csv' }, { end: 1e6 }), noisy);
  expectShare(budget.u.final, noise.reduce((sum, q) => sum + q) - (noise[0] + noise[1e6]) / 2);
  expect(steps).toBeLessThan(5000);
});

test.each(['simd', 'gpu'])(
  'on %s, means over adaptive steps do not depend on batching',
  { tags: 'long' },
  async (backend) => {
    // The noise is too slight to shorten steps, so each step spans many rows.
    const rain = noise.slice(0, 5001).map((q, row) => 1e-7 * row + 5e-9 * q);
    const rows = Array.from(rain, (rate, row) => `${row / 100},${rate}`);
    const spec = fault('storm-skipped', {
      mesh: { generate: 'diagonal', n: 2, box: [0, 0, 10, 10] },
      equation: { type: 'shallow-water', rain: { file: 'rain.csv' } },
      constants: {},
      initial: { h: 'x < 5 ? 0.02 : 0.01' },
      time: { end: 50 },
    });
    const options = { backend, ...reading({ 'rain.csv': `time,r\n${rows.join('\n')}` }) };
    const [whole, single] = [await start(spec, options), await start(spec, options)];
    await whole.advance();
    while (!single.finished) await single.advance({ steps: 1 });
    expect(await single.backend.read('state')).toEqual(await whole.backend.read('state'));
    const fallen = rain.reduce((sum, rate) => sum + rate) - (rain[0] + rain[5000]) / 2;
    expect(whole.steps).toBeLessThan(400);
    expectShare((await whole.readTotals()).sources[0], fallen);
    for (const run of [whole, single]) run.dispose();
  },
);
