// The events of a formula in t, or in x, y and t, from its history at a few telling places.
import { InputError } from '../errors.ts';
import { dependsOn, differentiate } from '../formula/algebra.ts';
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Scope } from '../formula/expression.ts';
import { stageOf } from '../formula/regroup.ts';
import type { Events, Stretch } from './events.ts';
import { History } from './history.ts';

/** The places at which a formula is used. */
export interface Places {
  count: number;
  scopeAt(index: number): Scope;
}

/**
 * The spans that a search may look at. The first place gets about a second. The others of a moving pattern mostly
 * repeat it, and a steady wave repeats itself.
 */
const EFFORT = { first: 2 ** 16, others: 2 ** 10, wave: 2 ** 9 };
/** More places cost set-up time; fewer let a small, fast pattern slip between them. */
const SPREAD_PLACES = 32;
const MOST_SCANNED_PLACES = 2 ** 17;
/** A pulse is followed down to this share of its height, so that a weak event beside a strong one counts too. */
const FAINT = 1e-6;
/** A moving edge reaches each cell at its own time, so steps cannot land on it. It gets this many instead. */
const STEPS_IN_PASSAGE = 128;
/** A moving pattern needs its short steps between the places too: this many of them, before and after. */
const MARGIN_STEPS = 32;

/** These combine parts in space and parts in time without making a pattern that moves. */
const SEPARATING = ['+', '-', '*', 'negate', '?:', '&&', '||', '!'];

function isMoving(expression: Expression): boolean {
  if (expression.kind !== 'call' || stageOf(expression) !== 'shader') return false;
  const { name, args } = expression;
  const separates = SEPARATING.includes(name) || (name === '/' && stageOf(args[1]) !== 'shader');
  return !separates || args.some(isMoving);
}

/** Whether it is made of sines with fixed periods, which hide no event and look alike throughout. */
function isSteadyWave(expression: Expression): boolean {
  if (!dependsOn(expression, 'time')) return true;
  if (expression.kind !== 'call') return false;
  const { name, args } = expression;
  if (name === 'sin' || name === 'cos')
    return !dependsOn(differentiate(args[0], 't'), 'time') && isPolynomial(args[0]);
  const isProduct =
    ['+', '-', '*', 'negate'].includes(name) || (/^[/^]$/.test(name) && !dependsOn(args[1], 'time'));
  return isProduct && args.every(isSteadyWave);
}

function isPolynomial(expression: Expression): boolean {
  if (expression.kind !== 'call' || !dependsOn(expression, 'time')) return true;
  return ['+', '-', '*', '/', 'negate'].includes(expression.name) && expression.args.every(isPolynomial);
}

function spatialParts(expression: Expression): Expression[] {
  if (stageOf(expression) === 'space') return [expression];
  return expression.kind === 'call' ? [...new Set(expression.args.flatMap(spatialParts))] : [];
}

/** One place for each way in which the spatial parts switch terms off; for a moving pattern, many more. */
function tellingPlaces(expression: Expression, { count, scopeAt }: Places, moving: boolean): number[] {
  if (!dependsOn(expression, 'space')) return [0];
  const parts = spatialParts(expression).map(evaluator);
  const byZeros = new Map<number, number>();
  // Where each part is greatest, least, and nearest to zero.
  const extremes: { score: number; index: number }[] = [];
  const usable: number[] = [];
  for (let index = 0; index < count; index += Math.ceil(count / MOST_SCANNED_PLACES)) {
    const scope = scopeAt(index);
    const values = unlessUncovered(() => parts.map((part) => part(scope)));
    if (!values) continue;
    usable.push(index);
    if (byZeros.size < SPREAD_PLACES)
      byZeros.set(
        values.reduce((key, value) => (2 * key + Number(value === 0)) % 2 ** 52, 0),
        index,
      );
    for (let kind = 0; moving && kind < 3 * values.length; kind++) {
      const value = values[kind % values.length];
      const score = kind < values.length ? value : kind < 2 * values.length ? -value : -Math.abs(value);
      if (!(score <= extremes[kind]?.score)) extremes[kind] = { score, index };
    }
  }
  const spread = usable.filter((_, i) => moving && i % Math.ceil(usable.length / SPREAD_PLACES) === 0);
  return [...new Set([...byZeros.values(), ...extremes.map(({ index }) => index), ...spread])];
}

/** Data need not cover a place at which a condition leaves it unused. */
function unlessUncovered<Result>(evaluate: () => Result): Result | undefined {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Short steps while an edge crosses the mesh, and while each place lies between two edges. */
function passages(histories: History[]): Stretch[] {
  const crossings = histories.map(({ breaks }) =>
    breaks.filter(({ moves }) => moves).map(({ time }) => time),
  );
  const firsts = crossings.flatMap((times) => times.slice(0, 1));
  const spans = crossings.flatMap((times) => times.slice(1).map((to, i) => [times[i], to]));
  // A place that a pattern only grazes says nothing of its size.
  const lengths = spans.map(([from, to]) => to - from).sort((a, b) => a - b);
  const typical = lengths[lengths.length >> 2] ?? 0;
  // Over many passages the errors average out.
  const repeats = Math.max(1, ...crossings.map(({ length }) => length / 2));
  const steps = Math.max(8, STEPS_IN_PASSAGE / Math.sqrt(repeats));
  return [...spans, [Math.min(...firsts), Math.max(...firsts)]].flatMap(([from, to]) => {
    const length = Math.max(to - from, typical);
    return to > from ? [{ from: from - length, to: to + length, longest: length / steps }] : [];
  });
}

/** Beyond the time that a search has reached, the steps that served it up to there. */
function carriedOn({ reach, breaks }: History, stretches: Stretch[], end: number): Stretch[] {
  if (reach >= end) return [];
  const perBreak = reach / breaks.length / 8;
  const recent = stretches.slice(-256).map(({ longest }) => longest);
  const longest = Math.min(perBreak, recent.sort((a, b) => a - b)[recent.length >> 2] ?? perBreak);
  return longest > 0 ? [{ from: reach, to: end, longest }] : [];
}

/** `reach` is the time up to which all events are known. */
export function formulaEvents(
  expression: Expression,
  places: Places,
  end: number,
): Events & { reach: number } {
  const [moving, isWave] = [isMoving(expression), isSteadyWave(expression)];
  const histories = tellingPlaces(expression, places, moving).map((index, rank) => {
    const effort = isWave ? EFFORT.wave : rank === 0 || !moving ? EFFORT.first : EFFORT.others;
    return new History(expression, { ...places.scopeAt(index) }, end, effort);
  });
  const widths = histories.map(({ range: [low, high] }) => high - low || 0);
  const stretches = histories.flatMap((history, i) => {
    const own = moving ? history.resolve(Math.max(...widths), 1) : history.resolve(widths[i], FAINT);
    const margin = (longest: number): number => (moving ? MARGIN_STEPS * longest : 0);
    return [...own, ...carriedOn(history, own, end)].map(({ from, to, longest }) => ({
      from: from - margin(longest),
      to: to + margin(longest),
      longest,
    }));
  });
  return {
    breaks: histories.flatMap(({ breaks }) => breaks.flatMap(({ time, moves }) => (moves ? [] : time))),
    stretches: [...stretches, ...passages(histories)],
    reach: isWave || histories.length === 0 ? end : Math.max(...histories.map(({ reach }) => reach)),
  };
}
