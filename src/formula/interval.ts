// Interval arithmetic in t (Moore 1966): limits on a formula over a span of time, which no sampling can give.
import { dependsOn } from './algebra.ts';
import { evaluator } from './evaluate.ts';
import type { Expression, Interval, Scope } from './expression.ts';
import { operation } from './operations.ts';

/** An operation that bears on the formula's value during the span. */
export interface LivePart {
  part: Expression;
  range: Interval;
  /** Whether it may have a jump or a kink in the span. */
  switches: boolean;
}

const EVERYTHING: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
const STEPWISE = new Set('< <= > >= == != && || ! step sign floor ceil trunc round'.split(' '));

const holds = ([low, high]: Interval, value: number): boolean => low <= value && value <= high;
const overlap = (a: Interval, b: Interval): boolean => a[0] < b[1] && b[0] < a[1];
const isZero = ([low, high]: Interval): boolean => low === 0 && high === 0;

/** Whether the interval holds `phase` plus a whole number of periods. */
function passes([low, high]: Interval, phase: number, period: number): boolean {
  return Math.ceil((low - phase) / period) <= Math.floor((high - phase) / period);
}

const UNUSED = [0];

function candidates(range: Interval | undefined): number[] {
  if (!range) return UNUSED;
  return range[0] < 0 && range[1] > 0 ? [range[0], 0, range[1]] : range;
}

/** Most operations take their extremes where each argument is at one of its ends, or at zero. */
function atCorners(name: string, args: Interval[]): Interval {
  const { value } = operation(name);
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  const bs = candidates(args[1]);
  const cs = candidates(args[2]);
  for (const a of candidates(args[0])) {
    for (const b of bs) {
      for (const c of cs) {
        const result = value(a, b, c);
        if (result < low) low = result;
        if (result > high) high = result;
      }
    }
  }
  return low <= high ? [low, high] : [Number.NaN, Number.NaN];
}

function wraps([a, b]: Interval[]): boolean {
  const [low, high] = apply('/', [a, b]);
  return Math.floor(low) !== Math.floor(high);
}

function apply(name: string, args: Interval[]): Interval {
  const [a, b] = args;
  if (name === '+') return [a[0] + b[0], a[1] + b[1]];
  if (name === '-') return [a[0] - b[1], a[1] - b[0]];
  if (name === '/' && holds(b, 0)) return EVERYTHING;
  if (name === 'tan' && passes(a, Math.PI / 2, Math.PI)) return EVERYTHING;
  if (name === '%' && wraps(args)) return [Math.min(b[0], 0), Math.max(b[1], 0)];
  if ((name === '==' || name === '!=') && overlap(a, b)) return [0, 1];
  const [low, high] = atCorners(name, args);
  if (name !== 'sin' && name !== 'cos') return [low, high];
  const crest = name === 'sin' ? Math.PI / 2 : 0;
  return [passes(a, crest + Math.PI, 2 * Math.PI) ? -1 : low, passes(a, crest, 2 * Math.PI) ? 1 : high];
}

function switches(name: string, args: Interval[], [low, high]: Interval): boolean {
  const [a, b, c] = args;
  if (name === 'abs') return overlap(a, [0, 0]);
  if (name === 'min' || name === 'max') return overlap(a, b);
  if (name === 'clamp') return overlap(a, b) || overlap(a, c);
  return name === '%' ? wraps(args) : STEPWISE.has(name) && low < high;
}

/**
 * Limits on an expression at one place, while t runs through `span`. They may be wider than need be.
 * `live` receives the operations that count, which leaves out those behind a condition or a factor of zero.
 */
export function enclose(
  expression: Expression,
  scope: Scope,
  span: Interval,
  live: LivePart[] = [],
): Interval {
  if (!dependsOn(expression, 'time')) {
    const value = evaluator(expression)(scope);
    return [value, value];
  }
  if (expression.kind === 'data') return expression.range ?? EVERYTHING;
  if (expression.kind !== 'call') return span;
  const { name, args } = expression;
  const inner = (part: Expression): Interval => enclose(part, scope, span, live);
  if (name === '?:') {
    const test = inner(args[0]);
    if (isZero(test) || !holds(test, 0)) return inner(args[isZero(test) ? 2 : 1]);
    const [a, b] = [inner(args[1]), inner(args[2])];
    return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
  }
  const before = live.length;
  const ranges = args.map(inner);
  const range = apply(name, ranges);
  if (range[0] === range[1]) live.length = before;
  else live.push({ part: expression, range, switches: switches(name, ranges, range) });
  return range;
}
