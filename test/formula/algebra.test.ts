import { expect, test } from 'vitest';
import { call, constant, dependsOn, differentiate } from '../../src/formula/algebra.ts';
import { ALIASES, FUNCTION_NAMES, operation } from '../../src/formula/operations.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { at, parse } from './support.ts';

const ARGUMENTS = ['0.1 + 0.8*u*x', '0.9 - u^2*y/2', '0.2 + t*u'];
const calls = FUNCTION_NAMES.map(
  (name) => `${name}(${ARGUMENTS.slice(0, operation(ALIASES.get(name) ?? name).value.length)})`,
);

test.each([
  ...calls,
  'x / (u + y)',
  '-(u - 2)^3',
  'u < x ? u * u : y - u',
  '(u > y) * u',
  '2^u',
  '5*u % (1 + u)',
])('the derivative of %s matches finite differences', (source) => {
  const expression = parse(source);
  const random = seededRandom(3);
  for (const variable of ['state', 'x', 'y', 't']) {
    const derivative = differentiate(expression, variable);
    for (let k = 0; k < 20; k++) {
      const scope = { x: random(), y: random(), t: random(), state: random() };
      const shifted = (step) => at(expression, { ...scope, [variable]: scope[variable] + step });
      expect(at(derivative, scope)).toBeCloseTo((shifted(1e-6) - shifted(-1e-6)) / 2e-6, 6);
    }
  }
});

test.each(['u^2', 'u^1.5', 'u > 0 ? sqrt(u) : 0', 'u^(2 + x)', 'u^(2 + u)', 'u * hypot(u, x)'])(
  'the derivative of %s is zero, not NaN, at u = 0',
  (source) => expect(at(differentiate(parse(source), 'state'))).toBe(0),
);

test('data has a derivative only in what it does not vary with', () => {
  const expression = parse(
    'u * tide',
    new Map([['tide', { kind: 'data', varies: 'time', at: ({ t }) => 2 * t }]]),
  );
  expect(at(differentiate(expression, 'state'), { t: 4 })).toBe(8);
  expect(() => differentiate(expression, 't')).toThrow('no derivative in t');
  expect(['space', 'time', 'state'].map((on) => dependsOn(expression, on))).toEqual([false, true, true]);
});

test('neutral operands are dropped', () => {
  const x = parse('x');
  expect(call('+', constant(0), call('*', x, constant(1)))).toBe(x);
  expect(call('-', call('-', x))).toBe(x);
  expect(dependsOn(call('*', constant(0), x), 'space')).toBe(false);
});
