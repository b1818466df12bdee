// Pass 1: text to syntax tree. The parser is wgsl_reflect's, mended where it would change a program's meaning.

import type * as Ast from 'wgsl_reflect';
import { StringExpr, Token, TokenTypes, WgslParser, WgslScanner } from 'wgsl_reflect/wgsl_reflect.module.js';

/** WGSL that is wrong or outside the subset. `line` counts in the joined text. */
export class ShaderError extends Error {
  line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

export function unsupported(what: string): never {
  throw new ShaderError(`${what} is outside the WGSL subset of the simd back end.`);
}

/** Gives errors from `action` the line of `node`, unless they already have one. */
export function atLine<T>(node: Ast.Node, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ShaderError && node.line > 0) error.line ??= node.line;
    throw error;
  }
}

/** A number as it was written; the library would round it to 32 bits and forget whether it is abstract. */
export class NumberLiteral extends StringExpr {
  override get astNodeType(): string {
    return 'number';
  }
}

export type SizedArrayType = Ast.ArrayType & { countExpression?: Ast.Expression };

const { tokens } = TokenTypes;
const NUMBERS = [
  tokens.int_literal,
  tokens.uint_literal,
  tokens.decimal_float_literal,
  tokens.hex_float_literal,
];

class Parser extends WgslParser {
  /** Leaves constants unevaluated, so that they may come in any order and keep their precision. */
  override _global_const_decl(): Ast.Const {
    return this._variable_statement() as Ast.Const;
  }

  /** The library stops in silence at text that it does not know. */
  override _global_decl_or_directive(): Ast.Statement | null {
    const declaration = super._global_decl_or_directive();
    if (!declaration && !this._isAtEnd()) throw this._error(this._peek(), 'Expected a declaration');
    return declaration;
  }

  /** The library loops for ever on a statement that it does not know. */
  override _statement(): Ast.Statement | Ast.Statement[] | null {
    const start = this._current;
    const statement = super._statement();
    const stuck = this._current === start && !this._check(tokens.brace_right);
    if (stuck) throw this._error(this._peek(), 'Expected a statement');
    return statement;
  }

  /** The condition of `if (a) && b` does not end at the parenthesis. */
  override _optional_paren_expression(): Ast.Expression {
    return this._short_circuit_or_expression();
  }

  /** In `(v.zw).x` the second postfix follows the first; it does not replace it. */
  override _singular_expression(): Ast.Expression {
    const expression = this._match(NUMBERS)
      ? this._updateNode(new NumberLiteral(this._previous().lexeme))
      : this._primary_expression();
    let last: Ast.Expression = expression;
    while (last.postfix) last = last.postfix;
    last.postfix = this._postfix_expression();
    return expression;
  }

  /** Keeps the expression for an array's length, which the library fails to evaluate without constants. */
  override _type_decl(): Ast.Type | null {
    const type = super._type_decl();
    const deferred = this._deferArrayCountEval.pop() as { countNode: Ast.Expression } | undefined;
    if (deferred) (type as SizedArrayType).countExpression = deferred.countNode;
    return type;
  }
}

/** The scanner reads `a[i]-1` as two operands, and reserves the ordinary name `block`. */
function mendToken(token: Token): Token[] {
  const { lexeme, line, start, end } = token;
  if (lexeme === 'block') return [new Token(tokens.ident, lexeme, line, start, end)];
  if (!/^-[\d.]/.test(lexeme)) return [token];
  return [
    new Token(tokens.minus, '-', line, start, start + 1),
    new Token(tokens.int_literal, lexeme.slice(1), line, start + 1, end),
  ];
}

export type Declarations = ReadonlyMap<string, Ast.Statement>;

/** The module's declarations by name. */
export function parse(text: string): Declarations {
  const parser = new Parser();
  // Reflection is not needed, and takes longer than parsing.
  parser._exec.reflection.updateAST = () => {};
  try {
    const statements = parser.parse(new WgslScanner(text).scanTokens().flatMap(mendToken));
    return new Map(statements.map((statement) => [(statement as Ast.Function).name, statement]));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const place = /\.*(?: Line:| at line) (\d+)$/.exec(message);
    throw new ShaderError(`${message.slice(0, place?.index)}.`, Number(place?.[1] ?? parser._currentLine));
  }
}
