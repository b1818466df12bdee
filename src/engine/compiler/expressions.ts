// Pass 2, expressions: evaluates the syntax tree at compile time, leaving a graph of what remains for run time.

import type * as Ast from 'wgsl_reflect';
import { type Arithmetic, typeOf } from './arithmetic.ts';
import { Accumulators, isAtomicOperation } from './atomics.ts';
import { builtin } from './builtins.ts';
import { Control } from './control.ts';
import { isConstant, type Node } from './graph.ts';
import { readNumber } from './literals.ts';
import { Memory, type Region } from './memory.ts';
import type { Outline } from './outline.ts';
import { inDeclaration, ShaderError, type SizedArrayType, unsupported } from './parse.ts';
import type { Primitive } from './primitives.ts';
import { isRegion, type Operand, References } from './references.ts';
import { type ScalarType, type Type, vectorOf, wordsOf } from './types.ts';
import {
  coerce,
  construct,
  constructInferred,
  isComposite,
  mapLeaves,
  scalarOf,
  type Value,
  zeroOf,
} from './values.ts';

/** Local names. An inner scope inherits from the outer through its prototype. */
export type Scope = Record<string, Operand>;

export const innerScope = (outer: Scope | null = null): Scope => Object.create(outer);

/** Where the buffer with this name starts. */
export type Binder = (name: string) => Pick<Region, 'start' | 'bytes' | 'shift'>;

export interface Module {
  declarations: Outline;
  bind: Binder;
  constants: Record<string, number>;
}

const ELEMENTS: Record<string, ScalarType> = { f: 'f32', i: 'i32', u: 'u32' };
const UNARY: Record<string, Primitive> = { '-': 'negate', '!': '!', '~': '~' };

export abstract class Expressions {
  readonly atomics: Accumulators;
  protected readonly math: Arithmetic;
  protected readonly control: Control;
  protected readonly memory: Memory;
  protected readonly references: References;
  private readonly module: Module;
  private readonly globals = new Map<string, Operand>();
  private readonly numbers = new Map<string, Node>();
  private readonly types = new Map<string, Type>();

  constructor(module: Module, math: Arithmetic, mask: Node) {
    this.module = module;
    this.math = math;
    this.control = new Control(math, mask);
    this.memory = new Memory(math, this.control);
    this.references = new References(math, this.control, this.memory);
    this.atomics = new Accumulators(math);
  }

  abstract inline(callee: Ast.Function, args: Operand[]): Value;

  protected value(expression: Ast.Expression, scope: Scope): Value {
    return this.references.read(this.operand(expression, scope));
  }

  protected condition(expression: Ast.Expression, scope: Scope): Node {
    return this.math.coerce(scalarOf(this.value(expression, scope)), 'bool');
  }

  protected operand(expression: Ast.Expression, scope: Scope): Operand {
    const { name: variable, postfix: member } = expression as Ast.VariableExpr;
    const known = member
      ? this.module.constants[`${variable}.${(member as Ast.StringExpr).value}`]
      : undefined;
    if (known !== undefined && !scope[variable]) return this.math.constant('u32', known);
    let operand = this.primary(expression, scope);
    for (let postfix = expression.postfix; postfix; postfix = postfix.postfix) {
      const { index, value: name } = postfix as Ast.ArrayIndex & Ast.StringExpr;
      operand = index
        ? this.references.element(operand, scalarOf(this.value(index, scope)))
        : this.references.member(operand, name);
    }
    return operand;
  }

  private primary(expression: Ast.Expression, scope: Scope): Operand {
    const { math } = this;
    switch (expression.astNodeType) {
      case 'number': {
        const { value: text } = expression as Ast.StringExpr;
        if (!this.numbers.has(text)) this.numbers.set(text, readNumber(math, text));
        return this.numbers.get(text) as Node;
      }
      case 'literalExpr':
        return math.constant('bool', (expression as Ast.LiteralExpr).scalarValue);
      case 'varExpr': {
        const { name } = expression as Ast.VariableExpr;
        return scope[name] ?? this.global(name);
      }
      case 'unaryOp': {
        const { operator, right } = expression as Ast.UnaryOperator;
        if (!UNARY[operator]) return this.operand(right, scope);
        return mapLeaves([this.value(right, scope)], (leaf) => math.apply(UNARY[operator], leaf));
      }
      case 'binaryOp': {
        const { operator, left, right } = expression as Ast.BinaryOperator;
        if (operator === '&&' || operator === '||') return this.shortCircuit(operator, left, right, scope);
        return this.binary(operator, this.value(left, scope), this.value(right, scope));
      }
      case 'bitcastExpr': {
        const { type, value } = expression as Ast.BitcastExpr;
        const [word] = wordsOf(this.type(type as Ast.Type, scope));
        return mapLeaves([this.value(value, scope)], (leaf) => math.bitcast(leaf, word.type));
      }
      case 'createExpr': {
        const { type, args } = expression as Ast.CreateExpr;
        if (!type || !args) throw new ShaderError('Expected an expression.');
        const values = args.map((arg) => this.value(arg, scope));
        const isInferred = /^(vec\d|array)$/.test(type.name) && !(type as Ast.TemplateType).format;
        return isInferred
          ? constructInferred(math, type.name, values)
          : construct(math, this.type(type, scope), values);
      }
      case 'callExpr':
        return this.call(expression as Ast.CallExpr, scope);
      default:
        return unsupported('This expression');
    }
  }

  protected binary(operator: string, left: Value, right: Value): Value {
    const { math } = this;
    if (operator !== '%' && !isComposite(left) && !isComposite(right))
      return math.apply(operator as Primitive, left, right);
    return mapLeaves([left, right], (a, b) =>
      operator === '%' ? math.remainder(a, b) : math.apply(operator as Primitive, a, b),
    );
  }

  private shortCircuit(
    operator: '&&' | '||',
    left: Ast.Expression,
    right: Ast.Expression,
    scope: Scope,
  ): Value {
    const first = this.condition(left, scope);
    const result = this.control.declare(first);
    this.control.when(operator === '&&' ? first : this.math.apply('!', first), () =>
      this.control.write(result, this.condition(right, scope)),
    );
    return result.value;
  }

  protected call({ name, args }: Pick<Ast.CallExpr, 'name' | 'args'>, scope: Scope): Value {
    const declaration = this.module.declarations.get(name);
    if (declaration?.astNodeType === 'function') {
      const callee = declaration as Ast.Function;
      if (args?.length !== callee.args.length)
        throw new ShaderError(`${name} takes ${callee.args.length} arguments.`);
      const isPointer = (position: number): boolean => callee.args[position].type.name === 'ptr';
      return this.inline(
        callee,
        args.map((arg, at) => (isPointer(at) ? this.operand(arg, scope) : this.value(arg, scope))),
      );
    }
    if (isAtomicOperation(name)) unsupported(`The result of ${name}`);
    const values = (args ?? []).map((arg) => this.value(arg, scope));
    if (declaration) return construct(this.math, this.namedType(name), values);
    if (name === 'atomicLoad') return values[0];
    return (builtin(name) ?? unsupported(`The function "${name}"`))(this.math, ...values);
  }

  protected callStatement(call: Ast.Call, scope: Scope): void {
    if (!isAtomicOperation(call.name)) return void this.call(call, scope);
    const target = this.operand(call.args[0], scope);
    if (!isRegion(target)) throw new ShaderError(`${call.name} needs a pointer into a buffer.`);
    this.atomics.accumulate(call.name, target, scalarOf(this.value(call.args[1], scope)), this.control.mask);
  }

  /** The value of a `const`, `let` or `var`. Only a `const` stays abstract. */
  protected initialValue(declaration: Ast.Const | Ast.Let | Ast.Var, scope: Scope): Value {
    const type = declaration.type ? this.type(declaration.type, scope) : undefined;
    if (!declaration.value)
      return zeroOf(this.math, type ?? unsupported('A declaration without type or value'));
    const value = this.value(declaration.value, scope);
    return !type && declaration.astNodeType === 'const' ? value : coerce(this.math, value, type);
  }

  private global(name: string): Operand {
    const declaration = this.module.declarations.get(name) as Ast.Var | undefined;
    if (!declaration) throw new ShaderError(`"${name}" is not declared.`);
    const operand =
      this.globals.get(name) ?? inDeclaration(declaration, () => this.declareGlobal(declaration));
    this.globals.set(name, operand);
    return operand;
  }

  private declareGlobal(declaration: Ast.Var): Operand {
    const { astNodeType, name, storage, access } = declaration;
    if (astNodeType === 'const') return this.initialValue(declaration, innerScope());
    if (astNodeType === 'override') {
      const initial = scalarOf(this.initialValue(declaration, innerScope()));
      return this.math.constant(typeOf(initial), this.module.constants[name] ?? initial.value);
    }
    if (astNodeType !== 'var') unsupported(`"${name}" as a value`);
    // The id marks the variable as older than every branch.
    if (storage === 'private')
      return { variable: { id: -1, value: this.initialValue(declaration, innerScope()) }, path: [] };
    if (storage !== 'storage' && storage !== 'uniform') unsupported(`var<${storage}>`);
    return {
      ...this.module.bind(name),
      type: this.type(declaration.type as Ast.Type, innerScope()),
      writable: access === 'read_write',
    };
  }

  protected type(type: Ast.Type, scope: Scope): Type {
    const { name, format, count, countExpression } = type as SizedArrayType;
    if (!format) return this.namedType(name);
    const element = this.type(format, scope);
    if (name === 'atomic') return element;
    if (/^vec\d$/.test(name)) return vectorOf(element, Number(name[3]));
    if (name !== 'array') unsupported(`The type ${name}`);
    if (!countExpression) return { kind: 'array', element, count };
    const length = scalarOf(this.value(countExpression, scope));
    if (!isConstant(length)) throw new ShaderError('The length of an array must be constant.');
    return { kind: 'array', element, count: length.value };
  }

  private namedType(name: string): Type {
    if (!this.types.has(name)) this.types.set(name, this.resolveType(name));
    return this.types.get(name) as Type;
  }

  private resolveType(name: string): Type {
    if (/^(bool|[fiu]32)$/.test(name)) return name as ScalarType;
    if (/^vec[234][fiu]$/.test(name)) return vectorOf(ELEMENTS[name[4]], Number(name[3]));
    const declaration = this.module.declarations.get(name);
    if (declaration?.astNodeType === 'alias') return this.type((declaration as Ast.Alias).type, innerScope());
    if (declaration?.astNodeType !== 'struct') unsupported(`The type ${name}`);
    const { members } = declaration as Ast.Struct;
    if (members.some((member) => member.attributes)) unsupported(`An attribute on a member of ${name}`);
    return {
      kind: 'struct',
      names: members.map((member) => member.name),
      members: members.map((member) => this.type(member.type as Ast.Type, innerScope())),
    };
  }
}
