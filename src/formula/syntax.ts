import jsep from 'jsep';

/** A formula as typed, with its names not yet looked up. `at` is an offset into the text. */
export type Syntax =
  | { kind: 'number'; at: number; value: number }
  | { kind: 'name'; at: number; name: string }
  | { kind: 'operator' | 'function'; at: number; name: string; args: Syntax[] };

/** Reports a mistake at an offset into the text. */
export type Fail = (at: number, problem: string) => never;

const MAX_NESTING = 48;
export const MAX_DEPTH = 500;
export const TOO_DEEP = `more than ${MAX_DEPTH} operations follow one from another. Group long sums in brackets.`;

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];
const BINARY_OPERATORS = ['+', '-', '*', '/', '%', '&&', '||', ...COMPARISONS];
const HINTS = new Map([
  ['=', 'Write == to compare.'],
  ['&', 'Write && for "and".'],
  ['|', 'Write || for "or", and abs(...) for an absolute value.'],
  [',', 'Decimals are written with a point.'],
  [')', 'It closes no bracket.'],
  ['[', 'Only round brackets group.'],
  ['{', 'Only round brackets group.'],
  ['.', 'Names have no members: write sin(x), not Math.sin(x).'],
  ['"', 'Formulas hold no text.'],
  ["'", 'Formulas hold no text.'],
]);

type Node = jsep.Expression;

/** jsep's parser class, which its typings leave out. */
const { Jsep } = jsep as unknown as {
  Jsep: new (
    text: string,
  ) => Pick<jsep.HookScope, 'index' | 'expr' | 'char' | 'gobbleSpaces'> & {
    gobbleExpression(): Node | false | undefined;
    gobbleBinaryOp(): string | false;
    gobbleNumericLiteral(): jsep.Literal;
    gobbleIdentifier(): jsep.Identifier;
  };
};

/**
 * jsep reads numbers, names, binary operators and `?:`. Operands are read here, because mathematics
 * differs from JavaScript in them (-x^2), and so that jsep's global settings stay as other users expect.
 */
class Reader extends Jsep {
  private openExpressions = 0;
  private openOperands = 0;
  private readonly fail: Fail;

  constructor(text: string, fail: Fail) {
    super(text);
    this.fail = fail;
  }

  read(): Syntax {
    const tree = this.expression();
    if (this.index < this.expr.length) this.unexpected();
    return tree;
  }

  throwError(message: string): never {
    if (message.startsWith('Variable names')) return this.unexpected();
    if (message.includes('exponent'))
      return this.fail(this.index, 'the exponent of this number has no digits.');
    if (message.includes('period')) return this.fail(this.index, 'this is not a number.');
    return this.fail(this.index, 'a ":" is missing. A choice reads "condition ? value : other value".');
  }

  override gobbleExpression(): Node | false | undefined {
    if (++this.openExpressions > MAX_DEPTH) this.fail(this.index, TOO_DEEP);
    const node = super.gobbleExpression();
    this.openExpressions--;
    return node;
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (!operator || BINARY_OPERATORS.includes(operator)) return operator;
    const hint = HINTS.get(operator[0]) ?? '';
    return this.fail(this.index - operator.length, `"${operator}" is not an operator. ${hint}`.trim());
  }

  gobbleToken(): Node {
    return { type: 'Operand', syntax: this.operand() };
  }

  private operand(): Syntax {
    if (++this.openOperands > MAX_NESTING) {
      this.fail(this.index, `brackets, signs and powers are nested more than ${MAX_NESTING} deep.`);
    }
    const operand = this.signedPower();
    this.openOperands--;
    return operand;
  }

  private signedPower(): Syntax {
    this.gobbleSpaces();
    const at = this.index;
    if (this.take('+')) return this.operand();
    if (this.take('-')) return { kind: 'operator', at, name: 'negate', args: [this.operand()] };
    if (this.take('!')) return { kind: 'operator', at, name: '!', args: [this.operand()] };
    const base = this.primary();
    if (!this.take('^') && !this.take('**')) return base;
    return { kind: 'operator', at: this.index - 1, name: '^', args: [base, this.operand()] };
  }

  private primary(): Syntax {
    const at = this.index;
    if (/[\d.]/.test(this.char))
      return { kind: 'number', at, value: Number(this.gobbleNumericLiteral().value) };
    if (this.take('(')) return this.closed(at, this.expression());
    if (!/[\p{L}_]/u.test(this.char)) {
      const found = this.char ? `, not "${this.char}"` : '';
      const hint = /["'[{|]/.test(this.char) ? ` ${HINTS.get(this.char)}` : '';
      this.fail(at, `a number, a name or "(" should come here${found}.${hint}`);
    }
    const { name } = this.gobbleIdentifier();
    if (!this.take('(')) return { kind: 'name', at, name };
    const bracket = this.index - 1;
    const args: Syntax[] = [];
    if (this.take(')')) return { kind: 'function', at, name, args };
    do args.push(this.expression());
    while (this.take(','));
    return this.closed(bracket, { kind: 'function', at, name, args });
  }

  private closed(opening: number, content: Syntax): Syntax {
    if (this.take(')')) return content;
    return this.char ? this.unexpected() : this.fail(opening, 'this "(" is never closed.');
  }

  private take(text: string): boolean {
    this.gobbleSpaces();
    const found = this.expr.startsWith(text, this.index);
    if (found) this.index += text.length;
    return found;
  }

  private unexpected(): never {
    if (/[\p{L}\d_(]/u.test(this.char)) {
      this.fail(this.index, 'an operator is missing. Products need a *, as in 2*x.');
    }
    return this.fail(this.index, `unexpected "${this.char}". ${HINTS.get(this.char) ?? ''}`.trim());
  }

  private expression(): Syntax {
    return this.convert(this.gobbleExpression() as Node, 0);
  }

  private convert(node: Node, depth: number): Syntax {
    if (node.type === 'Operand') return node.syntax as Syntax;
    if (depth > MAX_DEPTH) this.fail(0, TOO_DEEP);
    const isChoice = node.type === 'ConditionalExpression';
    const children = (
      isChoice ? [node.test, node.consequent, node.alternate] : [node.left, node.right]
    ) as Node[];
    const args = children.map((child) => this.convert(child, depth + 1));
    const name = isChoice ? '?:' : String(node.operator);
    const at = this.expr.lastIndexOf(isChoice ? '?' : name, start(args[1]) - 1);
    if ([node, children[0]].every(isComparison) || [node, children[1]].every(isComparison)) {
      this.fail(at, 'comparisons cannot be chained. Write a < b && b < c.');
    }
    return { kind: 'operator', at, name, args };
  }
}

function isComparison(node: Node): boolean {
  return COMPARISONS.includes(String(node.operator));
}

function start(syntax: Syntax): number {
  let first = syntax;
  while (first.kind === 'operator' && first.args.length > 1) first = first.args[0];
  return first.at;
}

export function readSyntax(text: string, fail: Fail): Syntax {
  return new Reader(text, fail).read();
}
