import { describe, expect, test } from 'vitest';
import { openCase } from '../src/case/built-in.ts';
import { EQUATION_CASES, POLYGON_SCHEMES } from '../test/polygons/cases.ts';
import { checkerboard, distorted, mixed, on } from '../test/support/polygons.ts';
import { crossCheck, solve } from '../test/support/runs.ts';

/** Table 1b of Gersbacher and Nolte: L1 errors with 160 to 40,960 cells. */
const TABLE = {
  'monoslope-lsf': [1.87e-2, 8.22e-3, 3.18e-3, 1.45e-3, 7.27e-4],
  'monoslope-qp': [1.22e-2, 4.44e-3, 1.3e-3, 4.17e-4, 1.49e-4],
  'monoslope-lp': [1.24e-2, 4.44e-3, 1.3e-3, 4.21e-4, 1.51e-4],
};
const ordersOf = (errors) => errors.slice(1).map((error, i) => Math.log2(errors[i] / error));

async function errorsOn(make, sizes, name, options) {
  const errors = [];
  for (const n of sizes)
    errors.push((await solve(name, { ...options, threads: 2, ...(await on(make(n))) })).fields.u.l1);
  console.log(
    make.name,
    options.scheme,
    errors.map((error) => error.toExponential(2)).join(' '),
    ordersOf(errors)
      .map((order) => order.toFixed(2))
      .join(' '),
  );
  return errors;
}

test.each(Object.entries(TABLE))(
  '%s on checkerboards has the errors of the paper, and its last two orders',
  async (scheme, paper) => {
    const errors = await errorsOn(checkerboard, [8, 16, 32, 64, 128], 'gersbacher-nolte', { scheme });
    for (const [level, error] of errors.entries()) expect(error).toBeLessThan(1.5 * paper[level]);
    for (const level of [2, 3])
      expect(Math.abs(ordersOf(errors)[level] - ordersOf(paper)[level])).toBeLessThan(0.2);
  },
);

test.each([distorted, mixed])('bounded is second order over a whole turn on %o', async (make) => {
  expect(ordersOf(await errorsOn(make, [40, 80, 160], 'bump', { scheme: 'bounded' })).at(-1)).toBeGreaterThan(
    1.8,
  );
});

/** The paper's flux is that of Lax and Friedrichs, here with the largest speed of the whole solution. */
const laxFriedrichs = {
  type: 'lax-friedrichs',
  components: ['u'],
  parameters: { s: null },
  fluxes: {
    central: ([l], [r], [nx, ny]) => ({
      amount: [((nx + ny) * (l * l + r * r) - 0.4 * Math.abs(nx + ny) * (r - l)) / 2],
      speed: 0.6,
    }),
  },
  source: (_, { s }) => ({ amount: [s], speed: 0 }),
  wgsl: `fn central(l: State, r: State, n: vec2f, p: Parameters) -> Exchange {
      return Exchange(State(0.5 * ((n.x + n.y) * (l[0] * l[0] + r[0] * r[0]) - 0.4 * abs(n.x + n.y) * (r[0] - l[0]))), 0.6);
    }
    fn source(u: State, p: Parameters) -> Exchange { return Exchange(State(p.s), 0.0); }`,
};

test.each(Object.entries(TABLE))(
  'with the flux of the paper, %s has all its errors and orders',
  async (scheme, paper) => {
    const change = {
      equation: { type: 'lax-friedrichs', s: (await openCase('gersbacher-nolte')).spec.equation.source },
    };
    const options = { scheme, change, additions: { equations: [laxFriedrichs] } };
    const errors = await errorsOn(checkerboard, [8, 16, 32, 64, 128], 'gersbacher-nolte', options);
    for (const [level, error] of errors.entries()) expect(error).toBeLessThan(1.5 * paper[level]);
    for (const [level, order] of ordersOf(errors).entries())
      expect(Math.abs(order - ordersOf(paper)[level])).toBeLessThan(0.2);
  },
);

describe.each(Object.entries(EQUATION_CASES))('%s', (_, spec) => {
  test.each(POLYGON_SCHEMES)('agrees with the reference under %s', async (scheme) => {
    for (const [backend, mesh] of [
      ['simd', checkerboard(6)],
      ['simd', mixed(8)],
      ['gpu', checkerboard(4)],
    ]) {
      const verdict = await crossCheck(
        { ...spec, time: { end: 0.1 } },
        { scheme, backend, ...(await on(mesh)) },
      );
      expect(verdict, JSON.stringify(verdict.worst)).toMatchObject({ passed: true });
    }
  });
});
