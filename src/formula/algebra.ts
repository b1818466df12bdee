import { InputError } from '../errors.ts';
import type { Expression, Variable } from './expression.ts';
import { ALIASES, operation, VARIADIC } from './operations.ts';
import { readSyntax, type Syntax } from './syntax.ts';

export type Dependence = 'space' | 'time' | 'state';

const DEPENDENCE = { x: 'space', y: 'space', t: 'time', state: 'state' } as const;

export function constant(value: number): Expression {
  return { kind: 'number', value };
}

function equals(expression: Expression | undefined, value: number): boolean {
  return expression?.kind === 'number' && expression.value === value;
}

/** An operator or function applied to arguments, with constants folded. `call('-', a)` negates. */
export function call(spelling: string, ...args: Expression[]): Expression {
  const name = spelling === '-' && args.length === 1 ? 'negate' : (ALIASES.get(spelling) ?? spelling);
  if (args.length > 2 && VARIADIC.includes(name)) return pairwise(name, args);
  const { value } = operation(name);
  if (args.length !== value.length) throw new Error(`"${name}" takes ${value.length} arguments.`);
  if (args.every((arg) => arg.kind === 'number')) return constant(value(...args.map((arg) => arg.value)));
  return shortcut(name, args) ?? { kind: 'call', name, args };
}

/** An associative operation over one argument or more, as a balanced tree. */
export function pairwise(name: string, args: Expression[]): Expression {
  if (args.length === 1) return args[0];
  const half = Math.ceil(args.length / 2);
  return call(name, pairwise(name, args.slice(0, half)), pairwise(name, args.slice(half)));
}

function shortcut(name: string, [a, b, c]: Expression[]): Expression | undefined {
  switch (name) {
    case '+':
      return equals(a, 0) ? b : equals(b, 0) ? a : undefined;
    case '-':
      return equals(a, 0) ? call('negate', b) : equals(b, 0) ? a : undefined;
    case '*':
      return equals(a, 0) || equals(b, 1) ? a : equals(b, 0) || equals(a, 1) ? b : undefined;
    case '/':
      return equals(a, 0) || equals(b, 1) ? a : undefined;
    case '^':
      return equals(b, 0) ? constant(1) : equals(b, 1) ? a : undefined;
    case 'negate':
      return a.kind === 'call' && a.name === 'negate' ? a.args[0] : undefined;
    case '?:':
      if (a.kind === 'number') return a.value !== 0 ? b : c;
      return b.kind === 'number' && equals(c, b.value) ? b : undefined;
    default:
      return undefined;
  }
}

/** Remembers a function's result for each node, so that walks stay linear where nodes are shared. */
export function memoised<T>(compute: (expression: Expression) => T): (expression: Expression) => T {
  const known = new WeakMap<Expression, T>();
  return (expression) => {
    if (!known.has(expression)) known.set(expression, compute(expression));
    return known.get(expression) as T;
  };
}

/** All that an expression varies with. */
export const dependences = memoised((expression): readonly Dependence[] => {
  if (expression.kind === 'number') return [];
  if (expression.kind === 'variable') return [DEPENDENCE[expression.name]];
  if (expression.kind === 'data') return [expression.varies];
  return [...new Set(expression.args.flatMap(dependences))];
});

export const usesFrames: (expression: Expression) => boolean = memoised((expression) =>
  expression.kind === 'call'
    ? expression.args.some(usesFrames)
    : expression.kind === 'data' && expression.weighsFrames === true,
);

export function dependsOn(expression: Expression, dependence: Dependence): boolean {
  return dependences(expression).includes(dependence);
}

let dataCount = 0;

/** A text that two expressions share exactly when they are built alike from the same data. */
export const fingerprint = memoised((expression): string => {
  if (expression.kind === 'number') return String(expression.value);
  if (expression.kind === 'variable') return expression.name;
  if (expression.kind === 'data') return `data${dataCount++}`;
  return `${expression.name}(${expression.args.map(fingerprint).join(',')})`;
});

/** The exact derivative. Jumps contribute nothing, and a kink gets the slope of one side or their mean. */
export function differentiate(expression: Expression, variable: Variable): Expression {
  const derivative = memoised((node): Expression => {
    if (node.kind === 'number' || !dependsOn(node, DEPENDENCE[variable])) return constant(0);
    if (node.kind === 'variable') return constant(node.name === variable ? 1 : 0);
    if (node.kind === 'data') {
      throw new InputError(`Data from a file has no derivative in ${variable}. Give a formula in its place.`);
    }
    const names = new Map([['pi', constant(Math.PI)]]);
    node.args.forEach((arg, k) => {
      names.set('abc'[k], arg).set(`d${'abc'[k]}`, derivative(arg));
    });
    const rule = readSyntax(operation(node.name).derivative, (_, problem) => {
      throw new Error(`The derivative of "${node.name}": ${problem}`);
    });
    return substitute(rule, names);
  });
  return derivative(expression);
}

function substitute(rule: Syntax, names: Map<string, Expression>): Expression {
  if (rule.kind === 'number') return constant(rule.value);
  if (rule.kind === 'name') return names.get(rule.name) as Expression;
  return call(rule.name, ...rule.args.map((arg) => substitute(arg, names)));
}
