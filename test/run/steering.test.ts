// Set-ups that follow their sliders, and the checkpoints of cases that have gained some.
import { expect, test } from 'vitest';
import { parseCase } from '../../src/case/case-file.ts';
import { setUp } from '../../src/case/setup.ts';
import { simdBackend } from '../../src/methods/kernel-backend.ts';
import { ReferenceBackend } from '../../src/methods/reference-backend.ts';
import { distance } from '../../src/run/fields.ts';
import { compareIdentities, identify } from '../../src/run/identity.ts';
import { Run } from '../../src/run/run.ts';

const referenceBackend = (problem) => new ReferenceBackend(problem);
const BOX = {
  version: 2,
  mesh: { generate: 'delaunay', n: 8 },
  boundaries: { '*': { type: 'wall' } },
  time: { end: 0.1, dt: 0.004 },
};
const prepare = (spec, isSteered) =>
  setUp(parseCase(JSON.stringify({ ...BOX, ...spec }), 'case.json'), undefined, isSteered);

const CASES = {
  gamma: [1.2, 1.6, { equation: { type: 'euler', gamma: 'k' }, initial: { rho: 1, p: '1 + 0.1 * x' } }],
  manning: [0, 0.5, { equation: { type: 'shallow-water', manning: 'k * x' }, initial: { h: 0.1, vx: 0.5 } }],
  stiffness: [
    1,
    2,
    { equation: { type: 'barotropic', pressure: 'k * rho^2' }, initial: { rho: '1 + 0.1 * x' } },
  ],
  diffusion: [0, 0.02, { equation: { type: 'advection', diffusion: 'k' }, initial: { u: 'x < 0.5' } }],
  inflow: [
    0.5,
    2,
    {
      equation: { type: 'scalar', flux: ['u^2 / 2', 0] },
      initial: { u: 0 },
      boundaries: { '*': { type: 'open', u: 'k' } },
    },
  ],
};

test.each(Object.keys(CASES))('turning %s gives what a case with that value gives', async (name) => {
  const [from, to, spec] = CASES[name];
  const solve = async (setup, backend) => {
    const run = await Run.start(setup, () => backend(setup.problem, {}));
    await run.advance();
    return run.backend.read('state');
  };
  const [before, after] = await Promise.all(
    [from, to].map(async (k) => solve(await prepare({ ...spec, constants: { k } }), referenceBackend)),
  );
  const steered = await prepare({ ...spec, constants: { k: from }, sliders: { k: [from, to] } }, true);
  expect([...steered.sliders[0].uses]).toEqual(['steps']);
  steered.sliders[0].value = to;
  Object.assign(steered, steered.sampleStart());
  const gap = (state) => distance({ areas: state }, state, after).linf;
  for (const backend of [referenceBackend, simdBackend])
    expect(gap(await solve(steered, backend))).toBeLessThan(1e-3 * gap(before));
});

test.each([
  [{ kk: [0, 1] }, /sliders.kk: the case has no constant "kk". Did you mean "k"/],
  [{ k: [1, 0] }, /sliders.k: give the least value first/],
  [{ f: [0, 1] }, /sliders.f.*"f" depends on x/],
  [{ k: 1 }, /sliders.k: expected the least and the greatest/],
])('the sliders %j are refused', async (sliders, message) => {
  await expect(async () =>
    prepare({ ...CASES.diffusion[2], constants: { k: 0, f: 'x' }, sliders }),
  ).rejects.toThrow(message);
});

test('a checkpoint fits a case that is only spelt differently', async () => {
  const identity = async (equation, constants) =>
    identify(
      await prepare({
        equation: { type: 'euler', ...equation },
        constants,
        initial: { rho: 1, p: constants ? 'k * x + 1' : 'x + 1' },
      }),
    );
  const changes = async (constants) =>
    compareIdentities(await identity(), await identity({ gamma: 'g' }, constants)).problem;
  expect(await changes({ g: 1.4, k: 1 })).toEqual([]);
  expect(await changes({ g: 1.5, k: 1 })).not.toEqual([]);
  expect(await changes({ g: 1.4, k: 2 })).not.toEqual([]);
});
