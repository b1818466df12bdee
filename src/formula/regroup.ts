import { call, constant, type Dependence, dependences, dependsOn, pairwise } from './algebra.ts';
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
    return { part: pairwise('+', scaled), weight: sign };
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

/** The terms of a periodic function's argument, less whole periods, so that late times keep their phase. */
export function withoutWholePeriods(argument: Expression, period: number): Weighted[] {
  return groupTerms(argument).map(({ part, weight }) => {
    if (stageOf(part) === 'shader') return { part, weight };
    const periods = call('round', call('/', part, constant(period)));
    return { part: call('-', part, call('*', constant(period), periods)), weight };
  });
}

const LONGEST_CHAIN = 16;

/** Halves a long `a ? b : c ? d : ...`, which a WGSL compiler would refuse as nested too deeply. */
export function balanceChoices(choice: Expression): Expression {
  const links: Expression[][] = [];
  for (let rest = choice; rest.kind === 'call' && rest.name === '?:'; rest = rest.args[2])
    links.push(rest.args);
  if (links.length <= LONGEST_CHAIN) return choice;
  const front = links.slice(0, links.length >> 1);
  const [, lastValue, back] = front[front.length - 1];
  const inFront = pairwise(
    '||',
    front.map(([test]) => test),
  );
  const fromFront = front
    .slice(0, -1)
    .reduceRight((rest, [test, value]) => call('?:', test, value, rest), lastValue);
  return call('?:', inFront, fromFront, back);
}

/** The operands of a run of one operator, such as a || b || c. */
export function operandsOf(name: string, run: Expression): Expression[] {
  const continues = run.kind === 'call' && run.name === name && stageOf(run) === 'shader';
  return continues ? run.args.flatMap((arg) => operandsOf(name, arg)) : [run];
}
