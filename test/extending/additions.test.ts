import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../support/cli.ts';
import { crossCheck, prepare, solve } from '../support/runs.ts';
import { checkExamples } from './examples.ts';

function run(input) {
  build('node');
  return execFileSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' });
}

test('the examples give the exact waves, and a sharper bounded disc', () => checkExamples(run));

test('the programs in the manual pass their own cross-checks', () => {
  const blocks = [...readFileSync('docs/extending.md', 'utf8').matchAll(/^```js\r?\n(.*?)^```/gms)];
  const printed = run(blocks.map(([, code]) => code).join('\n'));
  expect(printed.match(/true|false/g)).toEqual(blocks.map(() => 'true'));
});

/** Nine quantities that drift at speed c and turn into each other. The flux is not antisymmetric to the last bit. */
const COUNT = 9;
const names = Array.from({ length: COUNT }, (_, i) => `u${i}`);
const chain = {
  type: 'chain',
  components: names,
  parameters: { c: null, rate: 1 },
  fluxes: {
    upwind: (left, right, [nx], { c }) => ({
      amount: (nx > 0 ? left : right).map((u) => u * c * nx),
      speed: c * nx,
    }),
  },
  source: (u, { rate }) => ({ amount: u.map((own, i) => rate * ((u[i - 1] ?? 0) - own)), speed: 10 * rate }),
  // These names are also those of the solver's own functions and arrays.
  wgsl: `fn total(state: f32, faces: f32) -> f32 { return state * faces; }
    fn upwind(left: State, right: State, n: vec2f, p: Parameters) -> Exchange {
      var flux: State;
      for (var i = 0; i < ${COUNT}; i++) { flux[i] = total(select(right[i] * n.x * p.c, left[i] * p.c * n.x, n.x > 0.0), 1.0); }
      return Exchange(flux, p.c * n.x);
    }
    fn source (u: State, p: Parameters) -> Exchange {
      var gain: State;
      gain[0] = -p.rate * u[0];
      for (var i = 1; i < ${COUNT}; i++) { gain[i] = p.rate * (u[i - 1] - u[i]); }
      return Exchange(gain, 10.0 * p.rate);
    }`,
};
const factorial = (n) => (n ? n * factorial(n - 1) : 1);
const poisson = Object.fromEntries(
  names.map((name, i) => [
    name,
    `(2 + sin(2 * pi * (x - t / 3))) * (4 * t)^${i} * exp(-4 * t) / ${factorial(i)}`,
  ]),
);
const decaying = {
  mesh: { generate: 'rectangles', n: [40, 2] },
  equation: { type: 'chain', c: '1 / 3', rate: 4 },
  initial: { u0: poisson.u0 },
  boundaries: { '*': { type: 'open', ...poisson } },
  time: { end: 1 },
  exact: poisson,
};
const using = (...equations) => ({ additions: { equations } });

test('a chain of nine decays follows Poisson’s law, and is conserved', async () => {
  const { fields, budget } = await solve(decaying, using(chain));
  for (const name of names) {
    expect(fields[name].l1).toBeLessThan(0.01 * budget[name].final);
    expect(budget[name].residual).toBeLessThan(1e-6);
  }
});

test('a flux that is not antisymmetric conserves all the same', async () => {
  const lopsided = { ...chain, wgsl: chain.wgsl.replace('right[i] * n.x', '0.9 * right[i] * n.x') };
  const { budget } = await solve({ ...decaying, mesh: { generate: 'delaunay', n: 6 } }, using(lopsided));
  expect(budget.u1.residual).toBeLessThan(1e-6);
});

test('verify passes true twins, and fails false ones', { tags: 'slow' }, async () => {
  const wrong = { ...chain, wgsl: chain.wgsl.replace('-p.rate', '-1.01 * p.rate') };
  expect((await crossCheck(decaying, { backend: 'gpu', steps: 4, ...using(chain) })).passed).toBe(true);
  expect((await crossCheck(decaying, { steps: 4, ...using(wrong) })).passed).toBe(false);
});

const mirror = (velocityAt, count) => ({
  boundaries: {
    mirror(inner, _given, [nx, ny]) {
      const outward = inner[velocityAt] * nx + inner[velocityAt + 1] * ny;
      return inner
        .with(velocityAt, inner[velocityAt] - 2 * outward * nx)
        .with(velocityAt + 1, inner[velocityAt + 1] - 2 * outward * ny);
    },
  },
  wgsl: `fn mirror(u: State, given: State, n: vec2f, p: Parameters) -> State {
    let v = vec2f(u[1], u[2]) - 2.0 * dot(vec2f(u[1], u[2]), n) * n;
    return State(u[0], v.x, v.y${count > 3 ? ', u[3]' : ''});
  }`,
});

test.each([
  ['euler', { rho: 1, p: '1 + 0.1 * x * y' }, 'p', 4],
  ['shallow-water', { h: '1 + 0.1 * x * y' }, 'h', 3],
])('a boundary type that mirrors the velocity is a wall for %s', async (type, initial, field, count) => {
  const spec = (kind) => ({
    mesh: { generate: 'delaunay', n: 6 },
    equation: { type },
    initial,
    boundaries: { '*': { type: kind } },
    time: { end: 0.3 },
  });
  const options = using({ type, ...mirror(1, count) });
  const [own, wall] = [await solve(spec('mirror'), options), await solve(spec('wall'))];
  // The cells beside an added boundary of a gas have no slopes.
  const tolerance = type === 'euler' ? 5e-3 : 2e-6;
  expect(
    Math.max(...own.values[field].map((value, cell) => Math.abs(value - wall.values[field][cell]))),
  ).toBeLessThan(tolerance);
  expect(Math.abs(Object.values(own.budget)[0].boundary)).toBeLessThan(1e-6);
  expect((await crossCheck(spec('mirror'), options)).passed).toBe(true);
});

const limiter = {
  limiter: 'mine',
  limit: Math.min,
  wgsl: 'fn limit(p: f32, q: f32) -> f32 { return min(p, q); }',
};

test.each(['q', 'm'])('an added minmod is the built-in one, at %s', async (point) => {
  const options = { n: 8, end: 0.5, additions: { schemes: [limiter] } };
  const [own, builtIn] = await Promise.all(
    ['mine', 'minmod'].map((name) =>
      solve('cylinder', { ...options, change: { scheme: `multislope-${name}-${point}` } }),
    ),
  );
  expect(own.steps).toBe(builtIn.steps);
  expect(own.fields.u.l1).toBeCloseTo(builtIn.fields.u.l1, 7);
});

test.each([
  [{ source: undefined }, /equations\[0\].source: the WGSL has a source, so give its twin/],
  [{ fluxes: {} }, /equations\[0\].fluxes: a new equation needs a flux/],
  [{ boundaries: { wall: () => [] } }, /equations\[0\].wgsl: "wall" must be a function .* but there is none/],
  [
    { wgsl: chain.wgsl.replace('n: vec2f', 'n: vec3f') },
    /"upwind" must be a function \(State, State, vec2f, Parameters\) -> Exchange, but it is/,
  ],
  [{ wgsl: chain.wgsl.replace('var flux: State;', 'var flux State;') }, /equations\[0\].wgsl:3: /],
  [{ components: undefined }, /"chain" is a new equation, so name its conserved quantities/],
  [{ components: Array.from({ length: 17 }, (_, i) => `u${i}`) }, /from 1 to 16 names, not 17/],
  [{ parameters: { c: 1, rate: 1, k: null } }, /equation.k: this key is missing/],
  [
    { type: 'front', components: undefined, source: undefined, wgsl: chain.wgsl.replace('source', 'unused') },
    /can be added to euler and barotropic only/,
  ],
])('a faulty definition is refused: %#', async (change, message) => {
  await expect(prepare(decaying, using({ ...chain, ...change }))).rejects.toThrow(message);
});

test.each(['gpu', 'simd'])('on %s, a mistake in a function is reported with its line', async (backend) => {
  const wgsl = chain.wgsl.replace('return Exchange(flux,', 'return Exchange(flox,');
  await expect(solve(decaying, { backend, ...using({ ...chain, wgsl }) })).rejects.toThrow(
    /equations\[0\].wgsl:5: .*flox/,
  );
});

test('a twin that returns the wrong thing, and a limiter that is none, are refused', async () => {
  const short = { ...chain, fluxes: { upwind: () => [1, 2] } };
  await expect(solve(decaying, { backend: 'reference', ...using(short) })).rejects.toThrow(
    /"upwind" of chain must return \{ amount, speed \}/,
  );
  const additions = { schemes: [{ ...limiter, limit: (p, q) => p * q }] };
  await expect(prepare('bump', { additions })).rejects.toThrow(/schemes\[0\].limit: a limiter must/);
});
