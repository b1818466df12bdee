import type { Arithmetic } from './arithmetic.ts';
import type { Node } from './graph.ts';
import { unsupported } from './parse.ts';

const SUFFIXES = { i: 'i32', u: 'u32', f: 'f32' } as const;
const HEXADECIMAL = /^0x([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?([iuf]?)$/i;
const DECIMAL = /^([\d.]+(?:e[+-]?\d+)?)([iuf]?)$/i;

/** The constant that a numeric literal stands for. */
export function readNumber(math: Arithmetic, text: string): Node {
  const typed = (suffix: string, isFloat: boolean, value: number): Node =>
    math.constant(SUFFIXES[suffix as keyof typeof SUFFIXES] ?? (isFloat ? 'float' : 'int'), value);
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal) {
    const [, whole, fraction = '', exponent = '0', suffix] = hexadecimal;
    const value = Number.parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
    return typed(suffix, /[.p]/i.test(text), value);
  }
  const [, digits, suffix] = DECIMAL.exec(text) ?? unsupported(`The literal ${text}`);
  return typed(suffix, /[.e]/i.test(digits), Number(digits));
}
