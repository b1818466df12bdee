import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { constant, differentiate } from '../../src/formula/algebra.ts';
import { parseFormula } from '../../src/formula/parse.ts';
import { toWgsl } from '../../src/formula/wgsl.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { at, parse } from './support.ts';

describe('values at x = 3, y = 2', () => {
  test.each([
    ['-x^2', -9],
    ['-x**2', -9],
    ['(-x)^2', 9],
    ['y^x^y', 512],
    ['y^-x', 0.125],
    ['y^-x*4', 0.5],
    ['x - y - 1', 0],
    ['12 / x / y', 2],
    ['1 + y * x^2', 19],
    ['x - -y + +1', 6],
    ['(x > y) + (x <= y) + (x == 3) + (y != 2)', 2],
    ['(x > y) == (y > 1)', 1],
    ['x > 5 && y > 5 || y', 1],
    ['!x + !0', 1],
    ['x<y?.5:x<4?.25:1', 0.25],
    ['-7 % x + mod(-x, y)', 3],
    ['round(-x / y) + round(x - 0.5)', 1],
    ['min(5, x, y) + max(x, y, 7) + hypot(y, x, 6)', 16],
    ['clamp(x, 0, 1) + step(x, y) + step(y, y) + smoothstep(1, x, y)', 2.5],
    ['ln(exp(x)) + log10(1e3) + pow(y, x)', 14],
    ['2 × x −\u00a0y\n+ cos(π)', 3],
    ['1.E+1 + .5', 10.5],
  ])('%j is %d', (source, expected) => {
    expect(at(parse(source), { x: 3, y: 2 })).toBeCloseTo(expected, 13);
  });
});

// From the C library's erf and erfc.
test.each([
  ['erf(1e-09)', 1.1283791670955127e-9],
  ['erf(0.5)', 0.5204998778130465],
  ['erf(-2)', -0.9953222650189527],
  ['erfc(-1)', 1.842700792949715],
  ['erfc(1.49)', 0.03510213515679579],
  ['erfc(1.5)', 0.033894853524689274],
  ['erfc(3)', 2.2090496998585438e-5],
  ['erfc(10)', 2.088487583762545e-45],
])('%s', (source, expected) => {
  expect(Math.abs(at(parse(source)) / expected - 1)).toBeLessThan(2e-14);
});

test('constants are folded, and a branch that is never taken may be undefined', () => {
  expect(parse('2 * pi')).toEqual(constant(2 * Math.PI));
  expect(parse(4)).toEqual(constant(4));
  expect(parse('k > 0 ? x / k + 1 / k : 0 * x + 7', new Map([['k', constant(0)]]))).toEqual(constant(7));
});

test('data is read at the scope, and only on the branch taken', () => {
  const depth = { kind: 'data', varies: 'space', at: ({ cell }) => [10, 20][cell].valueOf() };
  const expression = parse('x > 0 ? depth + 1 : 0', new Map([['depth', depth]]));
  expect(at(expression, { x: 1, cell: 1 })).toBe(21);
  expect(at(expression, { x: -1, cell: 5 })).toBe(0);
});

describe('mistakes', () => {
  test('the message shows the place', () => {
    expect(() => parse('1 + sinn(x)')).toThrow(
      new InputError(
        'initial.u, column 5: unknown function "sinn". Did you mean "sin"?\n  1 + sinn(x)\n      ^',
      ),
    );
  });

  test.each([
    ['', 1, 'empty'],
    ['2x', 2, 'Products need a *'],
    ['2 (x + 1)', 3, 'Products need a *'],
    ['x(1 + y)', 1, 'Write x*(...)'],
    ['max(x y)', 7, 'operator is missing'],
    ['x +', 4, 'should come here'],
    ['x + * y', 5, 'not "*"'],
    ['2 * (x + 1', 5, 'never closed'],
    ['x + 1)', 6, 'closes no bracket'],
    ['0 < x < 1', 7, 'chained'],
    ['x == y < 1', 3, 'chained'],
    ['x = 1', 3, 'Write =='],
    ['x > 0 & y > 0', 7, 'Write &&'],
    ['x ? 1', 6, '":" is missing'],
    ['0,5', 2, 'with a point'],
    ['1e+', 4, 'exponent'],
    ['1.2.3', 4, 'not a number'],
    ['"x"', 1, 'no text'],
    ['Math.sin(x)', 5, 'no members'],
    ['x[0]', 2, 'round brackets'],
    ['x; y', 2, 'unexpected ";"'],
    ['sin', 1, 'is a function'],
    ['1 + atan2(x)', 5, 'takes 2 arguments, not 1'],
    ['min(x)', 1, '2 arguments or more'],
    ['Pi', 1, 'Did you mean "pi"'],
    ['2 * rho', 5, 'cannot be used here'],
    ['x + sqrt(-1)', 5, 'gives NaN'],
    ['x * (1 / 0)', 8, 'gives Infinity'],
    ['constructor', 1, 'unknown name'],
    ['__proto__', 1, 'unknown name'],
    ['toString(x)', 1, 'unknown function'],
    ['negate(x)', 1, 'unknown function'],
  ])('%j at column %d', (source, column, words) => {
    expect(() => parse(source)).toThrow(`initial.u, column ${column}: `);
    expect(() => parse(source)).toThrow(words);
  });

  test('a name cannot bring in a variable that is not allowed', () => {
    const context = {
      where: 'bed',
      variables: { x: 'x', y: 'y' },
      names: new Map([['tide', parse('sin(t)')]]),
    };
    expect(() => parseFormula('x + tide', context)).toThrow('column 5: "tide" depends on t');
  });
});

describe('limits', () => {
  test.each([
    ['length', '1+'.repeat(1e6), 'at most 10000 characters'],
    ['brackets', '('.repeat(9000), 'nested more than'],
    ['signs', `${'-'.repeat(9000)}x`, 'nested more than'],
    ['powers', `${'x^'.repeat(4000)}x`, 'nested more than'],
    ['sums', `${'x+'.repeat(4000)}x`, 'operations'],
    ['choices', `${'x?1:'.repeat(2000)}x`, 'operations'],
  ])('%s', (_, source, words) => {
    expect(() => parse(source)).toThrow(words);
  });

  test('constants built from constants cannot explode', () => {
    const names = new Map([['a', parse('x')]]);
    expect(() => {
      for (let k = 0; k < 20; k++) names.set('a', parse('a + a * a', names));
    }).toThrow('more than 20000 terms');
  });

  test('a sum near the limit passes through every stage', () => {
    const expression = parse(`${'u*x+'.repeat(490)}t`);
    expect(at(differentiate(expression, 'state'), { x: 2 })).toBe(980);
    expect(toWgsl(expression, { space: () => 'X', time: () => 'T' }).match(/X/g)).toHaveLength(490);
  });
});

test('a mutated formula is refused clearly, or passes through every stage', () => {
  const random = seededRandom(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const seeds = [
    'hypot(x - 0.5, y - 0.3) < 0.25 ? 1 : 0',
    '0.4*pi*sin(2*pi*(x + y - 2*t)) * (2*u - 1)',
    'u^2 / (u**2 + .5e0*(1 - u)^-2) % max(t, x, !y && u || 1)',
  ];
  const pieces = [
    ...'()[]{}+-*/^%<>=!&|?:,.;"\'\\ \n\0_$0123456789exytu漢😀',
    '',
    '',
    '',
    '1e999',
    '1e308',
    'this',
    'null',
  ];
  let accepted = 0;
  for (let run = 0; run < 4000; run++) {
    let source = pick(seeds);
    do {
      const place = Math.floor(random() * source.length);
      source = source.slice(0, place) + pick(pieces) + source.slice(place + pick([0, 1, 1, 4]));
    } while (random() < 0.5);
    try {
      const expression = parse(source);
      at(differentiate(expression, 'state'));
      expect(toWgsl(expression, { space: () => 'X', time: () => 'T' })).not.toMatch(/undefined|NaN|Infinity/);
      accepted++;
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(JSON.stringify(source), { cause: error });
      expect(error.message).toMatch(/^initial\.u, column [1-9]\d*: .+\n.*\n +\^$/);
    }
  }
  expect(accepted).toBeGreaterThan(200);
});
