import { memoised } from './algebra.ts';
import type { Scope, Variable } from './expression.ts';
import { operation } from './operations.ts';

type Evaluator = (scope: Scope) => number;

const VARIABLES: Record<Variable, Evaluator> = {
  x: (scope) => scope.x,
  y: (scope) => scope.y,
  t: (scope) => scope.t,
  state: (scope) => scope.state,
};

/** The expression as a function in f64, built from closures. */
export const evaluator = memoised((expression): Evaluator => {
  if (expression.kind === 'variable') return VARIABLES[expression.name];
  if (expression.kind === 'data') return (scope) => expression.at(scope);
  if (expression.kind === 'number') {
    const { value } = expression;
    return () => value;
  }
  const { name, args } = expression;
  const [first, second] = args;
  const [a, b, c] = args.map(evaluator);
  const special =
    (second?.kind === 'number' && withConstantSecond(name, a, second.value)) ||
    (first.kind === 'number' && withConstantFirst(name, first.value, b)) ||
    inlined(name, a, b, c);
  if (special) return special;
  const { value } = operation(name);
  if (args.length === 1) return (s) => value(a(s));
  return args.length === 2 ? (s) => value(a(s), b(s)) : (s) => value(a(s), b(s), c(s));
});

// Calls between closures are the main cost. The forms below save one or two for the commonest operations.

function withConstantSecond(name: string, a: Evaluator, k: number): Evaluator | undefined {
  if (name === '+') return (s) => a(s) + k;
  if (name === '-') return (s) => a(s) - k;
  if (name === '*') return (s) => a(s) * k;
  if (name === '/') return (s) => a(s) / k;
  if (name !== '^' || k !== 2) return undefined;
  return (s) => {
    const base = a(s);
    return base * base;
  };
}

function withConstantFirst(name: string, k: number, b: Evaluator): Evaluator | undefined {
  if (name === '+') return (s) => k + b(s);
  if (name === '-') return (s) => k - b(s);
  return name === '*' ? (s) => k * b(s) : undefined;
}

function inlined(name: string, a: Evaluator, b: Evaluator, c: Evaluator): Evaluator | undefined {
  if (name === '+') return (s) => a(s) + b(s);
  if (name === '-') return (s) => a(s) - b(s);
  if (name === '*') return (s) => a(s) * b(s);
  if (name === '/') return (s) => a(s) / b(s);
  if (name === 'negate') return (s) => -a(s);
  // Only the chosen branch is evaluated: the other may read data where there is none.
  return name === '?:' ? (s) => (a(s) !== 0 ? b(s) : c(s)) : undefined;
}
