import { call, constant, type Dependence, dependences, dependsOn } from './algebra.ts';
import type { Expression } from './expression.ts';

/** 'shader' is what cannot be computed beforehand: it holds the state, or both space and time. */
export type Stage = 'constant' | 'space' | 'time' | 'shader';

export function stageOf(expression: Expression): Stage {
  const on: readonly Dependence[] = dependences(expression);
  if (on.length === 0) return 'constant';
  return on.length > 1 || on[0] === 'state' ? 'shader' : on[0];
}

/** A term with its coefficient, or a factor with its exponent (1 or -1). */
export interface Weighted {
  part: Expression;
  weight: number;
}

/**
 * The terms of a sum, with at most one in space alone and one in time alone. Constants join the spatial
 * term, so that a map offset cancels in f64.
 */
export function groupTerms(sum: Expression): Weighted[] {
  const terms: Weighted[] = [];
  const collect = (part: Expression, weight: number): void => {
    if (part.kind !== 'call' || stageOf(part) === 'space') return void terms.push({ part, weight });
    const [a, b] = part.args;
    // Multiplying out k * (u - 1) would only add cancellation in f32.
    const distribute = !dependsOn(part, 'state');
    if (part.name === '+' || part.name === '-') {
      collect(a, weight);
      collect(b, part.name === '+' ? weight : -weight);
    } else if (part.name === 'negate') collect(a, -weight);
    else if (distribute && part.name === '*' && a.kind === 'number') collect(b, weight * a.value);
    else if (distribute && part.name === '*' && b.kind === 'number') collect(a, weight * b.value);
    else if (distribute && part.name === '/' && b.kind === 'number') collect(a, weight / b.value);
    else terms.push({ part, weight });
  };
  collect(sum, 1);
  return merge(terms, ['space', 'time'], (group) => {
    // A leading sign stays outside, so that x - t and x + t share their parts.
    const sign = Math.sign(group[0].weight) || 1;
    const scaled = group.map(({ part, weight }) => call('*', constant(sign * weight), part));
    return { part: scaled.reduce((a, b) => call('+', a, b)), weight: sign };
  });
}

/** The factors of a product, grouped likewise. Constants join the factor in time, which costs no memory. */
export function groupFactors(product: Expression): Weighted[] {
  const factors: Weighted[] = [];
  const collect = (part: Expression, weight: number): void => {
    if (part.kind === 'call' && stageOf(part) === 'shader' && (part.name === '*' || part.name === '/')) {
      collect(part.args[0], weight);
      collect(part.args[1], part.name === '*' ? weight : -weight);
    } else factors.push({ part, weight });
  };
  collect(product, 1);
  return merge(factors, ['time', 'space'], (group) => {
    const { weight } = group[0];
    const part = group.reduce(
      (all, next) => call(next.weight === weight ? '*' : '/', all, next.part),
      constant(1),
    );
    return { part, weight };
  });
}

/** Joins the items of each stage into one; constants go to the first of `hosts` that is present. */
function merge(items: Weighted[], hosts: Stage[], join: (group: Weighted[]) => Weighted): Weighted[] {
  const at = (stage: Stage): Weighted[] => items.filter(({ part }) => stageOf(part) === stage);
  const groups = hosts.map(at).filter((group) => group.length > 0);
  if (groups.length > 0) groups[0].push(...at('constant'));
  else if (at('constant').length > 0) groups.push(at('constant'));
  return [...groups.map(join), ...at('shader')];
}

/** The same angle with whole turns taken from its precomputed terms, so that late times keep their phase. */
export function withoutWholeTurns(angle: Expression): Weighted[] {
  const turn = constant(2 * Math.PI);
  return groupTerms(angle).map(({ part, weight }) => {
    if (stageOf(part) === 'shader') return { part, weight };
    return { part: call('-', part, call('*', turn, call('round', call('/', part, turn)))), weight };
  });
}
