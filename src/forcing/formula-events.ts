// The events of a formula in t, or in x, y and t, from its history at a few telling places.
import { InputError } from '../errors.ts';
import { dependsOn } from '../formula/algebra.ts';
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

/** About two seconds of searching for the first place, and far less for the others, which mostly repeat it. */
const EFFORT = { first: 2 ** 20, others: 2 ** 12 };
/** More places cost set-up time; fewer let a small, fast pattern slip between them. */
const SPREAD_PLACES = 48;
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
  return [...spans, [Math.min(...firsts), Math.max(...firsts)]].flatMap(([from, to]) => {
    const length = Math.max(to - from, typical);
    return to > from ? [{ from: from - length, to: to + length, longest: length / STEPS_IN_PASSAGE }] : [];
  });
}

/** Beyond the time that a search has reached, the steps that served it up to there. */
function carriedOn({ reach, breaks }: History, stretches: Stretch[], end: number): Stretch[] {
  if (reach >= end) return [];
  const perBreak = reach / breaks.length / STEPS_IN_PASSAGE;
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
  const moving = isMoving(expression);
  const histories = tellingPlaces(expression, places, moving).map((index, rank) => {
    const effort = rank === 0 || !moving ? EFFORT.first : EFFORT.others;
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
    reach: Math.max(...histories.map(({ reach }) => reach), histories.length > 0 ? 0 : end),
  };
}
