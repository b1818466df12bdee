import { call, constant, dependsOn, fingerprint } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';

/** Each term costs a table, so past this many it is cheaper to evaluate the formula in the shader. */
const MOST_TERMS = 4;

type Product = [inTime: Expression, inSpace: Expression];

export interface Term {
  inTime: Expression;
  /** By component. */
  inSpace: Expression[];
}

/** Writes a vector as Σ g(t) f(x, y), if its formulas are built that way. */
export function separate(components: readonly Expression[]): Term[] | undefined {
  const terms = new Map<string, Term>();
  for (const [index, component] of components.entries()) {
    const products = expand(component);
    if (!products) return undefined;
    for (const [inTime, inSpace] of products) {
      const term = terms.get(fingerprint(inTime)) ?? { inTime, inSpace: components.map(() => constant(0)) };
      term.inSpace[index] = call('+', term.inSpace[index], inSpace);
      terms.set(fingerprint(inTime), term);
    }
  }
  return terms.size <= MOST_TERMS ? [...terms.values()] : undefined;
}

function expand(expression: Expression): Product[] | undefined {
  if (!dependsOn(expression, 'time')) return [[constant(1), expression]];
  if (!dependsOn(expression, 'space')) return [[expression, constant(1)]];
  if (expression.kind !== 'call' || !['+', '-', 'negate', '*', '/'].includes(expression.name))
    return undefined;
  const { name, args } = expression;
  const left = expand(args[0]);
  const right = name === 'negate' ? [] : expand(args[1]);
  if (!left || !right || left.length * right.length > 4 * MOST_TERMS) return undefined;
  const negated = (products: Product[]): Product[] => products.map(([g, f]) => [g, call('-', f)]);
  if (name === 'negate') return negated(left);
  if (name === '+' || name === '-') return [...left, ...(name === '+' ? right : negated(right))];
  if (name === '/' && right.length > 1) return undefined;
  return left.flatMap(([g, f]) => right.map(([h, e]): Product => [call(name, g, h), call(name, f, e)]));
}
