// The cases of test/data/faults at their full sizes. Each figure is printed as it is measured.
import { describe, expect, test } from 'vitest';
import { builtInCases } from '../src/case/built-in.ts';
import { meanWhere } from '../test/euler/support.ts';
import { fault, reading } from '../test/support/faults.ts';
import { crossCheck, solve } from '../test/support/runs.ts';

function expectBelow(label, value, most) {
  console.log(label, value);
  expect(Math.abs(value)).toBeLessThan(most);
}

describe.each(['simd', 'gpu'])('on %s', (backend) => {
  test('the seiche and the tsunami are within 1 % of their height', async () => {
    expectBelow(
      `seiche ${backend}`,
      (await solve(fault('deep-seiche-frozen'), { backend })).fields.level.linf / 0.002,
      0.01,
    );
    let before = 0.01;
    for (const n of [100, 400, 1000]) {
      const mesh = { generate: 'scottish', n: [n, 1], box: [0, 0, 1e6, 1e6 / n] };
      const error = (await solve(fault('deep-tsunami', { mesh }), { backend })).fields.level.linf / 0.1;
      expectBelow(`tsunami ${backend} ${n}`, error, before);
      before = error;
    }
  });
});

test('a day of light rain, a week in a closed basin, and a storm in a dry week', async () => {
  expectBelow('rain', (await solve(fault('light-rain-lost'))).fields.level.linf / 0.0024, 0.01);
  expectBelow('basin', (await solve(fault('closed-basin-drains'))).budget.h.final / 100 - 1, 1e-6);
  expectBelow('storm', (await solve(fault('storm-skipped'), reading())).fields.h.linf / 0.03, 1e-4);
});

test('the weir has the head of critical flow', async () => {
  expectBelow(
    'weir',
    (meanWhere(await solve(fault('weir-step-head')), 'level', (x) => x < 70) - 2) / 0.496 - 1,
    0.1,
  );
});

test.each([...builtInCases.keys()])('verify passes %s, through its whole run', async (name) => {
  const { passed, steps, comparedSteps, checks, rounding } = await crossCheck(name, { threads: 2 });
  console.log(
    'verify',
    name,
    `${comparedSteps} of ${steps} steps,`,
    rounding?.restarts ?? 0,
    'restarts',
    JSON.stringify(checks),
  );
  expect(passed).toBe(true);
});
