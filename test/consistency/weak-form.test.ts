import { expect, test } from 'vitest';
import { nodePlatform } from '../../src/node/platform.ts';
import { createBackend } from '../../src/run/choose-backend.ts';
import { Run } from '../../src/run/run.ts';
import { EXPLICIT_EQUATIONS, prepare, solve } from '../support/runs.ts';
import { CONSERVATIVE, NOT_CONSERVATIVE } from './laws.ts';
import { residuals } from './residuals.ts';

const SIZES = [12, 24, 48];

/** By residual: the factors by which it falls as the mesh size halves. */
async function falls(type, law, alter = (model) => model) {
  const found = [];
  for (const n of SIZES) {
    const setup = await prepare({
      mesh: { generate: 'delaunay', n },
      equation: { type, ...law.equation },
      initial: law.initial,
      boundaries: { '*': { type: 'open' } },
      time: { end: 0.15 },
    });
    const problem = { ...setup.problem, model: alter(setup.problem.model) };
    const run = await Run.start(setup, () =>
      createBackend(problem, { backend: 'simd', threads: 1 }, nodePlatform),
    );
    found.push(await residuals(run, law, n / 2).finally(() => run.dispose()));
  }
  const factors = (key) => found.slice(1).map((finer, i) => found[i][key] / finer[key]);
  return { weak: factors('weak'), flux: factors('flux') };
}

test('every equation of the explicit method is tested here, unless it conserves nothing', async () => {
  const listed = Object.keys({ ...CONSERVATIVE, ...NOT_CONSERVATIVE });
  expect(listed.sort()).toEqual(EXPLICIT_EQUATIONS.toSorted());
  for (const [type, name] of Object.entries(NOT_CONSERVATIVE)) {
    expect((await prepare(name, { n: 4 })).file.spec.equation.type).toBe(type);
    expect((await solve(name, { n: 4, steps: 1 })).budget).toEqual({});
  }
});

// With jumps both residuals are of first order, so they should halve; √2 is the half order that theory gives for errors.
test.each(Object.entries(CONSERVATIVE))('%s: both residuals fall, with jumps present', async (type, law) => {
  const { weak, flux } = await falls(type, law);
  expect(Math.min(...weak)).toBeGreaterThan(Math.SQRT2);
  expect(Math.min(...flux)).toBeGreaterThan(Math.SQRT2);
});

/** u_t + f′(u) · ∇u = 0, upwind, with f′ from the cell's own value: the same equation while u is smooth. */
const QUASI_LINEAR = `
  fn edgeFlux(cell: u32, k: u32, centre: Values, inner: Values, outer: Values) -> Exchange {
    let outward = normalX(cell, k) * velocityX(centre[0]) + normalY(cell, k) * velocityY(centre[0]);
    let amount = outward * (select(outer[0], inner[0], outward > 0.0) - centre[0]);
    return Exchange(amount, conservativeFlux(cell, k, centre, inner, outer).speed);
  }`;

function quasiLinear(model) {
  const renamed = model.shaders.map(({ name, text }) => ({
    name,
    text: text.replace('fn edgeFlux(', 'fn conservativeFlux('),
  }));
  return { ...model, shaders: [...renamed, { name: 'quasi-linear', text: QUASI_LINEAR }] };
}

test('an update that is not conservative passes on smooth data, and stalls at a shock', async () => {
  const smooth = { ...CONSERVATIVE.scalar, initial: { u: '0.8 + 0.3 * sin(4 * x + 3 * y)' } };
  const [first, second] = (await falls('scalar', smooth, quasiLinear)).weak;
  expect(first * second).toBeGreaterThan(4);
  expect((await falls('scalar', CONSERVATIVE.scalar, quasiLinear)).weak.at(-1)).toBeLessThan(1.1);
});
