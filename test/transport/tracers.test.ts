import { expect, test } from 'vitest';
import { crossCheck, prepare, solve } from '../support/runs.ts';

const mesh = { generate: 'delaunay', n: 8 };
const NAMES = ['salt', 'heat', 'dye', 'oil', 'mud', 'algae', 'iron', 'lead'];
const shape = (i) => `sin(${3 + i} * x + y) > 0 ? ${i + 1} : 0`;
const each = (names, value) => Object.fromEntries(names.map((name, i) => [name, value(i)]));
const gap = (a, b) => Math.max(...a.map((value, cell) => Math.abs(value - b[cell])));

const TERMS = [
  {},
  { decay: 2 },
  { diffusion: 0.004, source: 'x * t' },
  { pointSources: [{ at: [0.3, 0.3], rate: '1 + t' }] },
];
const carried = (equation, initial, given) => ({
  mesh,
  equation: { type: 'advection', velocity: [1, 0.4], decay: 0.1, ...equation },
  initial,
  boundaries: { '*': { type: 'open', ...given } },
  time: { end: 0.3, dt: 0.002 },
});
const eight = carried(
  { tracers: each(NAMES, (i) => TERMS[i % 4]) },
  each(NAMES, shape),
  each(NAMES, (i) => i),
);

test('each of eight tracers is carried as it would be alone, with terms of its own', async () => {
  const { values, budget } = await solve(eight);
  expect(Object.keys(budget)).toEqual(NAMES);
  for (const [i, name] of NAMES.entries()) {
    const alone = await solve(carried(TERMS[i % 4], { u: shape(i) }, { u: i }), { backend: 'reference' });
    expect(gap(values[name], alone.values.u), name).toBeLessThan(1e-4);
    expect(budget[name].residual).toBeLessThan(1e-6);
  }
});

test('several tracers keep the schemes and the bounds of a scalar', async () => {
  const spec = {
    ...carried({ tracers: ['a', 'b'], decay: 0 }, { a: shape(0), b: `35 + 1e-4 * (${shape(0)})` }),
    time: { end: 0.3 },
  };
  for (const scheme of ['algebraic', 'multislope-superbee-q']) {
    const { fields, values } = await solve(spec, { scheme });
    expect(Math.max(-fields.a.min, fields.a.max - 1)).toBeLessThan(1e-6);
    expect(
      gap(
        values.a,
        values.b.map((b) => (b - 35) / 1e-4),
      ),
    ).toBeLessThan(1e-3);
  }
});

const flood = (tracers, initial, given) => ({
  mesh,
  equation: { type: 'shallow-water', bed: '0.4 * x', rain: '0.05 * (y - 0.5)', manning: 0.02, tracers },
  initial: { level: 'x < 0.3 ? 0.5 : 0', ...initial },
  boundaries: { left: { type: 'discharge', discharge: 0.1, ...given }, '*': { type: 'wall' } },
  time: { end: 0.3 },
});
const five = NAMES.slice(0, 5);
const polluted = flood(
  five,
  each(five, shape),
  each(five, (i) => i),
);

test('water carries each of five tracers as it would carry c', async () => {
  const { values, budget } = await solve(polluted);
  expect(Object.keys(budget)).toEqual(['h', 'hSalt', 'hHeat', 'hDye', 'hOil', 'hMud']);
  for (const [i, name] of [
    [0, 'hSalt'],
    [4, 'hMud'],
  ]) {
    expect(
      gap(values[name], (await solve(flood(undefined, { c: shape(i) }, { c: i }))).values.hc),
    ).toBeLessThan(1e-6);
    expect(budget[name].residual).toBeLessThan(1e-6);
  }
});

test.each([
  ['advection', eight],
  ['shallow water', polluted],
])('eight components of %s agree with the reference on a GPU', { tags: 'long' }, async (_, spec) => {
  expect(await crossCheck(spec, { backend: 'gpu', steps: 10 })).toMatchObject({ passed: true });
});

test.each([
  [carried({ tracers: [] }, {}), /equation.tracers: give from 1 to 16 names, not 0/],
  [carried({ tracers: ['a', 'A'] }, {}), /the name "A" is in use/],
  [carried({ tracers: ['../a'] }, {}), /"..\/a" cannot be a name/],
  [carried({ tracers: ['salt'] }, { u: 1 }), /initial.u: the equation has no such field/],
  [carried({ tracers: { salt: { decy: 1 } } }, {}), /equation.tracers.salt.decy: unknown key/],
  [
    carried({ tracers: { salt: { diffusion: -1 } } }, {}),
    /equation.tracers.salt.diffusion: this cannot be negative/,
  ],
  [flood(['bed']), /the name "bed" is in use/],
  [flood(['salt', 'hSalt']), /the name "hSalt" is in use/],
])('wrong tracers are refused: %#', async (spec, message) => {
  await expect(prepare(spec)).rejects.toThrow(message);
});
