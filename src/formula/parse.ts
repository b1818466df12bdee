import { InputError, suggest } from '../errors.ts';
import { call, constant, memoised } from './algebra.ts';
import type { Expression, Variable } from './expression.ts';
import { ALIASES, FUNCTION_NAMES, operation, VARIADIC } from './operations.ts';
import { type Fail, MAX_DEPTH, readSyntax, type Syntax, TOO_DEEP } from './syntax.ts';

export interface FormulaContext {
  /** The place that opens every message, such as `initial.u`. */
  where: string;
  /** The spellings allowed here, and the variables they stand for. */
  variables: Record<string, Variable>;
  /** The case's constants and data. */
  names?: ReadonlyMap<string, Expression>;
}

const MAX_LENGTH = 10_000;
/** Numbers, names and operations, once every name is written out. */
const MAX_SIZE = 20_000;
const VARIABLE_SPELLINGS = ['x', 'y', 't', 'u', 'rho'];

/** Checks a formula and folds its constants. Any mistake is an InputError that points at its column. */
export function parseFormula(source: string | number, context: FormulaContext): Expression {
  if (typeof source === 'number') {
    if (!Number.isFinite(source)) throw new InputError(`${context.where}: ${source} is not a finite number.`);
    return constant(source);
  }
  const fail: Fail = (at, problem) => {
    throw new InputError(`${context.where}, column ${at + 1}: ${problem}\n${pointAt(source, at)}`);
  };
  if (source.length > MAX_LENGTH) fail(MAX_LENGTH, `a formula may have at most ${MAX_LENGTH} characters.`);
  if (source.trim() === '') fail(0, 'the formula is empty.');

  // A constant such as 1/0 is a mistake only if it survives folding: `k > 0 ? 1/k : 0` is fine.
  const origins = new Map<Expression, number>();
  const build = (syntax: Syntax, depth: number): Expression => {
    if (depth > MAX_DEPTH) fail(syntax.at, TOO_DEEP);
    let built: Expression;
    if (syntax.kind === 'number') built = constant(syntax.value);
    else if (syntax.kind === 'name')
      built = lookUp(syntax.name, context, (problem) => fail(syntax.at, problem));
    else {
      if (syntax.kind === 'function') checkCall(syntax.name, syntax.args.length, context, syntax.at, fail);
      built = call(syntax.name, ...syntax.args.map((arg) => build(arg, depth + 1)));
    }
    if (measure(built).depth > MAX_DEPTH) fail(syntax.at, TOO_DEEP);
    if (!origins.has(built)) origins.set(built, syntax.at);
    return built;
  };
  const expression = build(readSyntax(plainCharacters(source), fail), 0);

  const { size, nonFinite } = measure(expression);
  if (size > MAX_SIZE)
    fail(0, `with its constants written out, the formula has more than ${MAX_SIZE} terms.`);
  if (nonFinite) fail(origins.get(nonFinite) ?? 0, `this gives ${nonFinite.value}, not a finite number.`);
  return expression;
}

/** Text pasted from a paper has its own minus, times and spaces. Columns stay as they are. */
function plainCharacters(source: string): string {
  return source.replace(/\s/g, ' ').replace(/[−–]/g, '-').replace(/[×·⋅]/g, '*');
}

function pointAt(source: string, at: number): string {
  const first = Math.max(0, at - 60);
  const before = (first > 0 ? '...' : '') + source.slice(first, at);
  const after = source.slice(at, at + 40) + (at + 40 < source.length ? '...' : '');
  return `  ${(before + after).replace(/[\p{Cc}\p{Cf}\s]/gu, ' ')}\n  ${' '.repeat(before.length)}^`;
}

function valueNames({ variables, names }: FormulaContext): string[] {
  return [...Object.keys(variables), 'pi', ...(names?.keys() ?? [])];
}

function lookUp(name: string, context: FormulaContext, fail: (problem: string) => never): Expression {
  if (Object.hasOwn(context.variables, name)) return { kind: 'variable', name: context.variables[name] };
  const named = context.names?.get(name);
  if (named) {
    const allowed = Object.values(context.variables);
    const barred = measure(named).variables.find((variable) => !allowed.includes(variable));
    return barred ? fail(`"${name}" depends on ${barred}, which cannot be used here.`) : named;
  }
  if (name === 'pi' || name === 'π') return constant(Math.PI);
  if (FUNCTION_NAMES.includes(name)) fail(`"${name}" is a function. Write ${name}(...).`);
  if (VARIABLE_SPELLINGS.includes(name)) {
    fail(`"${name}" cannot be used here. This formula may use: ${valueNames(context).join(', ')}.`);
  }
  const hint = name === 'e' ? 'Write exp(...) for powers of e.' : suggest(name, valueNames(context));
  return fail(`unknown name "${name.slice(0, 60)}". ${hint}`);
}

function checkCall(name: string, count: number, context: FormulaContext, at: number, fail: Fail): void {
  if (!FUNCTION_NAMES.includes(name)) {
    if (valueNames(context).includes(name)) fail(at, `"${name}" is not a function. Write ${name}*(...).`);
    if (name === 'if') fail(at, 'a choice reads "condition ? value : other value".');
    fail(at, `unknown function "${name.slice(0, 60)}". ${suggest(name, FUNCTION_NAMES)}`);
  }
  const arity = operation(ALIASES.get(name) ?? name).value.length;
  const variadic = VARIADIC.includes(name);
  if (variadic ? count < arity : count !== arity) {
    const wanted = `${arity} argument${arity > 1 ? 's' : ''}${variadic ? ' or more' : ''}`;
    fail(at, `${name} takes ${wanted}, not ${count}.`);
  }
}

interface Measures {
  size: number;
  depth: number;
  variables: Variable[];
  nonFinite?: Expression & { kind: 'number' };
}

const measure = memoised((expression): Measures => {
  const leaf = { size: 1, depth: 0, variables: [] };
  if (expression.kind === 'number') {
    return Number.isFinite(expression.value) ? leaf : { ...leaf, nonFinite: expression };
  }
  if (expression.kind === 'variable') return { ...leaf, variables: [expression.name] };
  if (expression.kind === 'data') return { ...leaf, variables: [expression.varies === 'time' ? 't' : 'x'] };
  const parts = expression.args.map(measure);
  return {
    size: parts.reduce((sum, part) => sum + part.size, 1),
    depth: 1 + Math.max(...parts.map((part) => part.depth)),
    variables: [...new Set(parts.flatMap((part) => part.variables))],
    nonFinite: parts.find((part) => part.nonFinite)?.nonFinite,
  };
});
