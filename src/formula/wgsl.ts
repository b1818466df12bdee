import { InputError } from '../errors.ts';
import { call, constant, fingerprint } from './algebra.ts';
import type { Expression } from './expression.ts';
import { operation } from './operations.ts';
import {
  balanceChoices,
  groupFactors,
  groupTerms,
  operandsOf,
  stageOf,
  type Weighted,
  withoutWholePeriods,
} from './regroup.ts';
import { COMPARISONS } from './syntax.ts';

/** Where a shader finds the parts of a formula that are computed beforehand in f64. */
export interface Hoist {
  /** The WGSL that reads a part in x and y alone: a name, a call or an indexed array. */
  space(part: Expression): string;
  /** Likewise for a part in t alone. */
  time(part: Expression): string;
  /** The WGSL name of the unknown; `state` by default. */
  state?: string;
}

/** Just below the largest f32, whose shortest decimal form lies above it. */
const LARGEST = 3.402823e38;
/** Chrome's WGSL parser gives up a little beyond this. */
const MAX_BRACKETS = 110;
const LOGIC = ['&&', '||', '!'];
const WHOLE_POWERS = new Map([
  [2, 'secondPower'],
  [3, 'thirdPower'],
  [4, 'fourthPower'],
]);

/** The shortest WGSL literal for the f32 nearest to a value. WGSL has no infinity, so it saturates. */
export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) throw new Error('WGSL has no literal for NaN.');
  const size = Math.fround(Math.min(Math.abs(value), LARGEST));
  let digits = 1;
  while (Math.fround(Number(size.toPrecision(digits))) !== size) digits++;
  const short = Number(size.toPrecision(digits));
  const text = (short < 1e9 ? String(short) : short.toExponential()).replace(/^(\d+)(e|$)/, '$1.0$2');
  return value < 0 ? `(-${text})` : text;
}

/** One f32 expression, which may call shaders/math.wgsl. Each distinct part goes to `hoist` once. */
export function toWgsl(expression: Expression, hoist: Hoist): string {
  const hoisted = new Map<string, string>();

  function value(node: Expression): string {
    if (node.kind === 'number') return Number.isNaN(node.value) ? 'notANumber()' : floatLiteral(node.value);
    const stage = stageOf(node);
    if (stage === 'space' || stage === 'time') {
      const key = fingerprint(node);
      if (!hoisted.has(key)) hoisted.set(key, enclosed(hoist[stage](node)));
      return hoisted.get(key) as string;
    }
    if (node.kind !== 'call') return enclosed(hoist.state ?? 'state');
    const { name, args } = node;
    const { wgsl } = operation(name);
    if (name === '+' || name === '-' || name === 'negate') return sum(groupTerms(node));
    if (name === '*' || name === '/') return product(groupFactors(node));
    if (COMPARISONS.includes(name) || LOGIC.includes(name)) return `select(0.0, 1.0, ${condition(node)})`;
    if (name === 'step') return value(call(wgsl, ...args));
    if (name === '?:') return choice(balanceChoices(node));
    if (name === '%' && args[1].kind === 'number') {
      return `${wgsl}(${sum(withoutWholePeriods(args[0], args[1].value))}, ${value(args[1])})`;
    }
    if (name === 'sin' || name === 'cos' || name === 'tan')
      return `${wgsl}(${sum(withoutWholePeriods(args[0], 2 * Math.PI))})`;
    if (name === '^' && args[1].kind === 'number') return constantPower(value(args[0]), args[1].value);
    if (name === 'smoothstep') {
      const [from, to, at] = args;
      return `${wgsl}(${value(call('/', call('-', at, from), call('-', to, from)))})`;
    }
    return `${wgsl}(${args.map(value).join(', ')})`;
  }

  function choice(node: Expression): string {
    if (node.kind !== 'call' || node.name !== '?:') return value(node);
    const [test, then, otherwise] = node.args;
    return `select(${value(otherwise)}, ${value(then)}, ${condition(test)})`;
  }

  function condition(node: Expression): string {
    if (node.kind === 'call' && stageOf(node) === 'shader') {
      const { name, args } = node;
      if (name === '!') return `(!${condition(args[0])})`;
      if (LOGIC.includes(name))
        return `(${operandsOf(name, node)
          .map(condition)
          .join(` ${operation(name).wgsl} `)})`;
      if (COMPARISONS.includes(name)) {
        const terms = groupTerms(call('-', args[0], args[1]));
        const left = terms.filter(({ weight }) => weight > 0);
        const right = terms
          .filter(({ weight }) => weight < 0)
          .map(({ part, weight }) => ({ part, weight: -weight }));
        return `(${sum(left)} ${name} ${sum(right)})`;
      }
    }
    return `(${value(node)} != 0.0)`;
  }

  function sum(terms: Weighted[]): string {
    const texts = terms.map(({ part, weight }, k) => {
      const sign = weight < 0 ? (k > 0 ? ' - ' : '-') : k > 0 ? ' + ' : '';
      return sign + value(call('*', constant(Math.abs(weight)), part));
    });
    return terms.length === 1 && terms[0].weight > 0 ? texts[0] : `(${texts.join('') || '0.0'})`;
  }

  function product(factors: Weighted[]): string {
    const texts = (weight: number): string[] =>
      factors.filter((factor) => factor.weight === weight).map(({ part }) => value(part));
    return `(${[texts(1).join(' * ') || '1.0', ...texts(-1)].join(' / ')})`;
  }

  return checkNesting(value(expression));
}

function checkNesting(wgsl: string): string {
  let depth = 0;
  for (const [bracket] of wgsl.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth > MAX_BRACKETS) {
      throw new InputError(
        `A formula needs brackets nested over ${MAX_BRACKETS} deep in a shader. Simplify it, or use the reference back end.`,
      );
    }
  }
  return wgsl;
}

function enclosed(wgsl: string): string {
  return /[-+*/%]/.test(wgsl) ? `(${wgsl})` : wgsl;
}

function constantPower(base: string, exponent: number): string {
  return byProducts(base, exponent) ?? `power(${base}, ${floatLiteral(exponent)})`;
}

/** Powers that need no logarithm. The base appears once, so that nested powers do not multiply the text. */
function byProducts(base: string, exponent: number): string | undefined {
  if (exponent === 1) return base;
  if (exponent === 0.5) return `sqrt(${base})`;
  if (exponent === 1.5) return `thirdPower(sqrt(${base}))`;
  if (exponent < 0) {
    const reciprocal = byProducts(base, -exponent);
    return reciprocal && `(1.0 / ${reciprocal})`;
  }
  if (!Number.isInteger(exponent) || exponent > 8) return undefined;
  const name = WHOLE_POWERS.get(exponent);
  return name ? `${name}(${base})` : `smallPower(${base}, ${exponent}u)`;
}
