import { expect, test } from 'vitest';
import { fault } from '../support/faults.ts';
import { solve } from '../support/runs.ts';

const rain = fault('light-rain-lost', { time: { end: 60 } });
const withRain = (right, wrong) =>
  solve(rain, { spoil: [['equations/shallow-water/sources', right, wrong]] });

test('a hook is found however it is spaced', async () => {
  const [spaced, plain] = [await withRain('fn source(', 'fn /* of water */\n  source ('), await solve(rain)];
  expect(spaced.budget.h.sources).toBeGreaterThan(0);
  expect(spaced.budget).toEqual(plain.budget);
});

test.each([
  ['misspelt', 'fn source(', 'fn sources(', /has source in f64, but its WGSL lacks "fn source"/],
  ['only in a comment', 'fn source(', '// fn source(\nfn other(', /lacks "fn source"/],
  [
    'of another type',
    'centre: Values)',
    'centre: State)',
    /sources.wgsl: source must be a function \(u32, Values\) -> Exchange/,
  ],
  [
    'declared twice',
    'fn sink(',
    'fn isWet(h: f32) -> bool { return true; }\nfn sink(',
    /"isWet" is declared in .*values.wgsl as well/,
  ],
])('a hook that is %s is refused', async (_, right, wrong, message) => {
  await expect(withRain(right, wrong)).rejects.toThrow(message);
});

test('a hook without a twin is refused', async () => {
  const spoil = [
    [
      'equations/advection/upwind',
      'fn carried',
      'fn isPhysical(u: State) -> bool { return true; }\nfn carried',
    ],
  ];
  await expect(solve('bump', { n: 2, spoil })).rejects.toThrow(/upwind.wgsl: isPhysical has no twin/);
});
