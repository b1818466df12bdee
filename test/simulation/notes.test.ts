import { expect, test } from 'vitest';
import { fault, WALLS } from '../support/faults.ts';
import { solve } from '../support/runs.ts';

const notesOf = async (spec) => (await solve(spec, { steps: 0 })).notes.join('\n');

test.each([
  ['forward-euler-grows', /integrator "euler", the scheme bounded makes smooth waves grow/],
  ['periodic-slope', /bed is not periodic: it has a step of 0.2 /],
  ['tiny-inflow-value', /boundaries.left.u are below 1e-20/],
  [
    'tiny-edge-no-note',
    /about 9,\d00,000 more steps. The step is set by element \d+ at \(100.000\d*, 0.000\d*\)/,
  ],
  ['carbuncle-default', /"hllc" can break up/],
])('%s gets a note before its first step', async (name, note) => {
  expect(await notesOf(fault(name))).toMatch(note);
});

test('sound cases get none', async () => {
  const { equation } = fault('periodic-slope');
  expect(
    await notesOf(fault('periodic-slope', { equation: { ...equation, bed: '0.1 * sin(pi * x / 100)' } })),
  ).toBe('');
  expect(await notesOf(fault('carbuncle-default', { version: 2, equation: { type: 'euler' } }))).toBe('');
  for (const name of ['sod', 'bump', 'swirl', 'isentropic-vortex', 'drop'])
    expect(await notesOf(name)).toBe('');
});

test('a stream function that is not periodic is noted, and u is still conserved', async () => {
  const { notes, budget } = await solve({
    mesh: { generate: 'diagonal', n: 6 },
    equation: { type: 'advection', streamFunction: 'y * (1 + x)' },
    initial: { u: 'x' },
    boundaries: { left: { type: 'periodic', with: 'right' }, '*': { type: 'open', u: 0 } },
    time: { end: 0.5 },
  });
  expect(notes.join()).toMatch(/flow is not periodic/);
  expect(budget.u.residual).toBeLessThan(1e-6);
});

test('a sliver that rain wets later is named then', async () => {
  const spec = fault('tiny-edge-no-note', {
    initial: { h: 0 },
    equation: { type: 'shallow-water', rain: 't > 10 ? 0.01 : 0' },
  });
  expect(await notesOf(spec)).toBe('');
  expect((await solve(spec, { steps: 1100 })).notes.join()).toMatch(/The step is set by element/);
});

test('a deliberate leak shows in the budget, by its size, with a note', async () => {
  const spec = {
    mesh: { generate: 'diagonal', n: 3 },
    equation: { type: 'advection', velocity: [0, 0] },
    initial: { u: 'x' },
    boundaries: WALLS,
    time: { end: 1, dt: 0.1, integrator: 'euler' },
  };
  const spoil = [
    ['methods/muscl/update', 'flushed(result.leading)', 'flushed(times(0.999, result.leading))'],
  ];
  const { budget, notes } = await solve(spec, { spoil });
  expect(budget.u.residual).toBeCloseTo(1 - 0.999 ** 10, 5);
  expect(notes.join()).toMatch(/budget of u does not close/);
});
