import { describe, expect, test } from 'vitest';
import { ALIASES, FUNCTION_NAMES } from '../../src/formula/operations.ts';
import { floatLiteral, toWgsl } from '../../src/formula/wgsl.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { shader } from '../../src/shaders.ts';
import { runOnGpu, runOnSimd } from '../simd/support.ts';
import { LIBERTIES } from '../support/liberties.ts';
import { at, parse } from './support.ts';

const SAMPLES = 1024;

const ulp = (value) => 2 ** Math.max(-126, Math.floor(Math.log2(Math.abs(value))) - 23);
const even = (low, high) => (random) => Math.fround(low + (high - low) * random());
const decades = (low, high) => (random) => Math.fround(10 ** even(low, high)(random));
const signed = (draw) => (random) => draw(random) * (random() < 0.5 ? -1 : 1);
const either = (a, b) => (random) => (random() < 0.5 ? a : b)(random);
const wide = either(decades(-30, 30), even(0, 4));
const upTo = (limit) => signed(either(decades(-10, 0), either(even(0, limit), even(0, Math.min(2, limit)))));

const FUNCTIONS = [
  ...['sin', 'cos', 'tan'].map((name) => [`${name}(u)`, upTo(1e4)]),
  ...['asin', 'acos'].map((name) => [`${name}(u)`, upTo(1)]),
  ...['exp', 'sinh', 'cosh', 'tanh', 'sech'].map((name) => [`${name}(u)`, upTo(80)]),
  ...['log', 'log2', 'log10', 'sqrt'].map((name) => [`${name}(u)`, wide]),
  ...['atan', 'cbrt'].map((name) => [`${name}(u)`, signed(wide)]),
  ...['erf', 'erfc'].map((name) => [`${name}(u)`, upTo(8)]),
  ['atan2(u, x)', signed(either(decades(-15, 15), even(0, 4)))],
  ['hypot(u, x)', signed(wide)],
  ['u^1.25', either(decades(-24, 24), even(0, 4))],
  ['u^x', even(0, 4)],
  ['u^2 * u^-3', signed(decades(-4, 4))],
  ['u^7', signed(decades(-4, 4))],
  ['u^-9', signed(decades(-3, 3))],
  ['u^1.5', decades(-20, 20)],
];

const EXACT =
  'abs(u) + 2*sign(u) + 4*floor(u) + 8*ceil(u) + 16*trunc(u) + 32*round(u) + mod(u, 2) + min(u, x) - max(u, 1) + clamp(u, -1, x) + step(x, u) + smoothstep(-2, 2, u)';

describe.each([
  ['the adapter', runOnGpu],
  ['WebAssembly', runOnSimd],
  ...LIBERTIES.map(([name, arithmetic]) => [
    `WebAssembly, regrouped ${name}`,
    (code, buffers, count) => runOnSimd(code, buffers, count, undefined, arithmetic),
  ]),
])('on %s', (_, run) => {
  /** Evaluates as a back end does: parts in f64, rounded to f32, and the rest in a shader. */
  async function inShader(expression, scopes) {
    const columns = [parse('u')];
    const hoist = (part) => `data[${columns.push(part) - 1}u * ${scopes.length}u + index]`;
    const code = `${shader('math').text}
    @group(0) @binding(0) var<storage, read_write> data: array<f32>;
    @group(0) @binding(1) var<storage, read> zero: array<u32>;
    fn unknownZero() -> u32 { return zero[0]; }
    fn kernel(index: u32) {
      data[index] = ${toWgsl(expression, { space: hoist, time: hoist, state: 'data[index]' })};
    }`;
    const data = Float32Array.from(columns.flatMap((part) => scopes.map((scope) => at(part, scope))));
    return (await run(code, { data, zero: new Uint32Array(1) }, scopes.length)).data.subarray(
      0,
      scopes.length,
    );
  }

  async function worstError(source, draw, unit) {
    const random = seededRandom(11);
    const scopes = Array.from({ length: SAMPLES }, () => draw(random));
    const expression = parse(source);
    const results = await inShader(expression, scopes);
    const exact = scopes.map((scope) => at(expression, scope));
    return Math.max(...exact.map((value, i) => Math.abs(results[i] - value) / unit(value)));
  }

  test.each(FUNCTIONS)('%s is within 6 ulp', async (source, draw) => {
    const error = await worstError(source, (random) => ({ state: draw(random), x: draw(random) }), ulp);
    expect(error).toBeLessThan(6);
  });

  test('a whole multiple leaves no remainder', async () => {
    const scopes = Array.from({ length: 200 }, (_, k) => ({ state: 41 * (k - 100), x: 41 }));
    for (const source of ['mod(u, 41)', 'mod(u, x)'])
      expect(Math.max(...(await inShader(parse(source), scopes)).map(Math.abs))).toBe(0);
  });

  test('piecewise functions agree exactly, at their jumps too', async () => {
    const halves = (random) => Math.floor(16 * random() - 8) / 2;
    expect(
      await worstError(
        EXACT,
        (random) => ({ state: halves(random), x: halves(random) }),
        () => 1,
      ),
    ).toBe(0);
  });

  test.each([
    [
      'u^x',
      [
        [0, 0],
        [0, 2],
        [0, -1],
        [-2, 3],
        [-2, -2],
        [-2, 0.5],
        [2, 200],
        [2, -200],
        [1, 1e30],
        [0.5, 1e30],
        [1.5, 1e9],
        [NaN, 2],
      ],
    ],
    ['exp(u)', [[-1e30], [1e30], [0], [NaN]]],
    ['log(u)', [[0], [-1], [1], [Infinity], [NaN]]],
    [
      'atan2(u, x)',
      [
        [0, 0],
        [0, 1],
        [Infinity, 1],
        [NaN, 1],
      ],
    ],
    ['asin(u) + cbrt(u) + tanh(u) + erf(u)', [[0], [2], [NaN]]],
    ['tanh(u) + erf(u) + sech(u)', [[1e30], [-1e30]]],
  ])('%s at the edges of its domain', async (source, points) => {
    const scopes = points.map(([state, x = 0]) => ({ state, x }));
    const expected = scopes.map((scope) => at(parse(source), scope));
    expect(await inShader(parse(source), scopes)).toEqual(Float32Array.from(expected));
  });

  test.each([
    'x - 0.3*t - 5e6',
    '(x - (5e6 + t)) / 2 - u',
    'x < 5e6 + t ? u : -u',
    'abs(mod(x - 1e5*t, 2) - 1)',
    'exp(-((x - 5e6 - 0.3*t)^2 + (y - t)^2))',
    'sin(2*pi*(x + y - 1e5*t)) * (2*u - 1)',
    '-u / (1 + y) * t / 3 / (2 + u) * (y - 2) / (1 + t)',
    '(u > 0.5 && y < t || !(u >= y)) + (y > 0.5 ? t : 2) - (u == u) - 2*(u != t)',
    'smoothstep(5e6, 5e6 + 1 + t, x) + step(x, 5e6 + t)',
  ])('%s keeps its digits at a map offset', async (source) => {
    const draw = (random) => ({ x: 5e6 + random(), y: random(), t: random(), state: Math.fround(random()) });
    expect(await worstError(source, draw, () => 1)).toBeLessThan(1e-6);
  });

  test('long and deep formulas compile up to the limit on brackets, and are refused beyond it', async () => {
    const pieces = Array.from({ length: 170 }, (_, k) => `u < ${k} ? ${k} : `).join('');
    const nested = `${'1 + u*abs('.repeat(36)}u${')'.repeat(36)}`;
    for (const source of [`${pieces}0`, nested, `${'u*x+'.repeat(490)}t`, `max(${'u,'.repeat(300)}u)`]) {
      const scopes = [1, 99, 100, 163.5, 250]
        .slice(0, source === nested ? 1 : 5)
        .map((state) => ({ state, x: 2 }));
      const expected = scopes.map((scope) => at(parse(source), scope));
      expect(await inShader(parse(source), scopes)).toEqual(Float32Array.from(expected));
    }
    await expect(inShader(parse(`u${' % x'.repeat(200)}`), [{}])).rejects.toThrow('Simplify it');
  }, 30_000);
});

test.each([
  ['2', 0, 0],
  ['sin(x) * y + 1', 1, 0],
  ['x + t + y - t^2 + 1', 1, 1],
  ['sin(pi*x)^2 * cos(t) * sin(2*pi*y) / (1 + t)', 1, 1],
  ['exp(x*y) * u + exp(x*y) * u^2', 1, 0],
  ['abs(x - t) + abs(x + t)', 1, 1],
])('%s has %d parts in space and %d in time', (source, space, time) => {
  const counts = { space: 0, time: 0 };
  toWgsl(parse(source), { space: () => `s${counts.space++}`, time: () => `t${counts.time++}` });
  expect(counts).toEqual({ space, time });
});

test('every function is covered above', () => {
  const tested = [EXACT, ...FUNCTIONS.map(([source]) => source)].join(' ');
  expect(FUNCTION_NAMES.filter((name) => !ALIASES.has(name) && !tested.includes(`${name}(`))).toEqual([]);
});

test('literals are short floats that keep every bit', () => {
  const values = [0, 1, -2.5, 0.1, 1e-7, 1e21, 1 / 3, Infinity];
  expect(values.map(floatLiteral).join(' ')).toBe(
    '0.0 1.0 (-2.5) 0.1 1.0e-7 1.0e+21 0.33333334 3.402823e+38',
  );
});
