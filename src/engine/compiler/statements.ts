// Pass 2, statements. Calls are inlined; `return`, `break` and `continue` set flags that mask what follows.

import type * as Ast from 'wgsl_reflect';
import type { Variable } from './control.ts';
import { Expressions, innerScope, type Scope } from './expressions.ts';
import { Block, isConstant, type Node } from './graph.ts';
import { atLine, inDeclaration, ShaderError, unsupported } from './parse.ts';
import type { Operand } from './references.ts';
import type { Type } from './types.ts';
import { build, coerce, scalarOf, type Value } from './values.ts';

const MAX_UNROLLED = 32;

/** The state of one inlined call. */
interface Frame {
  resultType: Type | undefined;
  result: Variable;
  /** The lanes that skip the statements that follow. */
  skipping: Variable;
  returned: Variable;
  /** The lanes that have left the innermost loop. */
  finished?: Variable;
}

type Loop = Pick<Ast.For, 'body'> & Partial<Pick<Ast.For, 'init' | 'condition' | 'increment'>>;

export class Translator extends Expressions {
  private readonly calling = new Set<Ast.Function>();
  private readonly unsetValues = new Map<Type, Value>();

  override inline(callee: Ast.Function, args: Operand[]): Value {
    const { math, control } = this;
    if (this.calling.has(callee)) throw new ShaderError(`${callee.name} calls itself.`);
    this.calling.add(callee);
    const scope = innerScope();
    const typeOf = (type: Ast.Type): Type => inDeclaration(callee, () => this.type(type, innerScope()));
    callee.args.forEach(({ name, type }, position) => {
      scope[name] =
        type.name === 'ptr' ? args[position] : coerce(math, args[position] as Value, typeOf(type));
    });
    const resultType = callee.returnType ? typeOf(callee.returnType) : undefined;
    const frame = {
      resultType,
      result: control.declare(this.unset(resultType ?? 'bool')),
      skipping: this.flag(),
      returned: this.flag(),
    };
    inDeclaration(callee, () => this.block(callee.body, scope, frame));
    this.calling.delete(callee);
    return frame.result.value;
  }

  private unset(type: Type): Value {
    const { math, unsetValues } = this;
    if (!unsetValues.has(type))
      unsetValues.set(
        type,
        build(type, (leaf) => math.pure('undefined', leaf, math.constant(leaf, 0).code, [])),
      );
    return unsetValues.get(type) as Value;
  }

  private block(statements: Ast.Statement[], outer: Scope, frame: Frame): void {
    const scope = innerScope(outer);
    for (let position = 0; position < statements.length; position++) {
      const statement = statements[position];
      atLine(statement, () => this.statement(statement, scope, frame));
      if (isConstant(scalarOf(frame.skipping.value), 0)) continue;
      this.unless(frame.skipping, () => this.block(statements.slice(position + 1), scope, frame));
      return;
    }
  }

  private statement(statement: Ast.Statement, scope: Scope, frame: Frame): void {
    const { math, control, references } = this;
    switch (Array.isArray(statement) ? 'block' : statement.astNodeType) {
      case 'block':
        this.block(statement as unknown as Ast.Statement[], scope, frame);
        break;
      case 'const':
      case 'let': {
        const declaration = statement as Ast.Let;
        const value = declaration.value as Ast.UnaryOperator;
        const isPointer = value.astNodeType === 'unaryOp' && value.operator === '&' && !value.postfix;
        scope[declaration.name] = isPointer
          ? this.operand(value, scope)
          : this.initialValue(declaration, scope);
        break;
      }
      case 'var': {
        const declaration = statement as Ast.Var;
        scope[declaration.name] = {
          variable: control.declare(this.initialValue(declaration, scope)),
          path: [],
        };
        break;
      }
      case 'assign': {
        const { variable, operator, value } = statement as Ast.Assign;
        const target = variable && this.operand(variable, scope);
        const old = operator === '=' ? undefined : references.read(target);
        const right = this.value(value, scope);
        if (target) references.write(target, old ? this.binary(operator.slice(0, -1), old, right) : right);
        break;
      }
      case 'increment': {
        const { variable, operator } = statement as Ast.Increment;
        const target = this.operand(variable, scope);
        references.write(target, this.binary(operator[0], references.read(target), math.constant('int', 1)));
        break;
      }
      case 'call':
        this.callStatement(statement as Ast.Call, scope);
        break;
      case 'if': {
        const choice = statement as Ast.If;
        this.choose([choice, ...(choice.elseif ?? [])], choice.else ?? [], scope, frame);
        break;
      }
      case 'for':
      case 'while':
        this.loop(statement as Ast.For, innerScope(scope), frame);
        break;
      case 'loop':
        this.loop({ body: (statement as Ast.Loop).body }, scope, frame);
        break;
      case 'return':
        if (frame.resultType) {
          const value = this.value((statement as Ast.Return).value, scope);
          control.write(frame.result, coerce(math, value, frame.resultType));
        }
        this.raise(frame.skipping, frame.returned, frame.finished);
        break;
      case 'break':
        this.raise(frame.skipping, frame.finished);
        break;
      case 'continue':
        this.raise(frame.skipping);
        break;
      default:
        unsupported(`"${statement.astNodeType}"`);
    }
  }

  private choose(
    branches: (Ast.If | Ast.ElseIf)[],
    otherwise: Ast.Statement[],
    scope: Scope,
    frame: Frame,
  ): void {
    const [first, ...others] = branches;
    const condition = this.condition(first.condition, scope);
    this.control.when(condition, () => this.block(first.body, scope, frame));
    if (others.length === 0 && otherwise.length === 0) return;
    this.control.when(this.math.apply('!', condition), () => {
      this.clear(frame.skipping);
      if (others.length > 0) this.choose(others, otherwise, scope, frame);
      else this.block(otherwise, scope, frame);
    });
  }

  /** Unrolls for as long as the condition is constant, and leaves the rest to a real loop. */
  private loop(loop: Loop, scope: Scope, outer: Frame): void {
    const { math, control } = this;
    const finished = this.flag();
    const frame = { ...outer, finished, skipping: this.flag(), returned: this.flag() };
    if (loop.init) this.statement(loop.init, scope, frame);
    const test = (): Node =>
      loop.condition ? this.condition(loop.condition, scope) : math.constant('bool', 1);
    const advance = (): void => {
      if (loop.increment) this.statement(loop.increment, scope, frame);
    };
    const iterate = (): void => {
      this.unless(finished, () => {
        const goesOn = test();
        control.when(goesOn, () => {
          this.block(loop.body, scope, frame);
          this.clear(frame.skipping);
        });
        control.write(finished, math.apply('|', scalarOf(finished.value), math.apply('!', goesOn)));
      });
      // Finished lanes never see the counter again, so it can count on in all lanes and stay uniform.
      if (countsUp(loop)) advance();
      else this.unless(finished, advance);
    };
    const isFinished = (): boolean => isConstant(scalarOf(finished.value), 1);
    const isDecided = (): boolean => {
      let decided = false;
      control.isolate(new Block(math.block), () => (decided = isConstant(test())));
      return decided;
    };

    const canUnroll = loop.condition && loop.condition.astNodeType !== 'literalExpr';
    let count = 0;
    // Most loops count to a constant, and need no masks until some lane leaves early.
    for (
      ;
      canUnroll && comparesNames(loop) && count <= MAX_UNROLLED && isConstant(scalarOf(finished.value), 0);
      count++
    ) {
      const goesOn = test();
      if (!isConstant(goesOn)) break;
      if (goesOn.value) this.block(loop.body, scope, frame);
      else this.raise(finished);
      this.clear(frame.skipping);
      advance();
    }
    for (; canUnroll && count <= MAX_UNROLLED && !isFinished() && isDecided(); count++) iterate();
    if (!isFinished()) {
      const startsInAllLanes = isConstant(scalarOf(finished.value));
      control.repeat(() => {
        this.memory.forgetLoads();
        iterate();
        const done = scalarOf(finished.value);
        // If all lanes finish together, each iteration starts with all of them.
        if (done.uniform && startsInAllLanes) this.clear(finished);
        return math.apply('!', done);
      });
    }
    control.when(scalarOf(frame.returned.value), () =>
      this.raise(outer.skipping, outer.returned, outer.finished),
    );
  }

  private flag(): Variable {
    return this.control.declare(this.math.constant('bool', 0));
  }

  private raise(...flags: (Variable | undefined)[]): void {
    for (const flag of flags) if (flag) this.control.write(flag, this.math.constant('bool', 1));
  }

  private clear(flag: Variable): void {
    this.control.write(flag, this.math.constant('bool', 0));
  }

  private unless(flag: Variable, body: () => void): void {
    this.control.when(this.math.apply('!', scalarOf(flag.value)), () => {
      this.clear(flag);
      body();
    });
  }
}

const isSimple = (node: Ast.Expression): boolean =>
  /^(number|varExpr)$/.test(node.astNodeType) && !node.postfix;

/** Whether the loop counts up, and its test only compares names and literals, which has no effects. */
function comparesNames(loop: Loop): boolean {
  const { left, right } = loop.condition as Partial<Ast.BinaryOperator>;
  return left !== undefined && right !== undefined && isSimple(left) && isSimple(right) && countsUp(loop);
}

/** Whether the loop's last clause only moves its own counter by a literal or a name. */
function countsUp({ init, increment }: Loop): boolean {
  const { variable, value } = (increment ?? {}) as Partial<Ast.Assign>;
  const movesCounter =
    init?.astNodeType === 'var' && (variable as Ast.VariableExpr)?.name === (init as Ast.Var).name;
  return movesCounter && (!value || isSimple(value));
}
