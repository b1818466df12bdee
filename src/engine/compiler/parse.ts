// Pass 1: text to syntax tree. The parser is wgsl_reflect's, mended where it would change a program's meaning.

import type * as Ast from 'wgsl_reflect';
import { StringExpr, Token, TokenTypes, WgslParser, WgslScanner } from 'wgsl_reflect/wgsl_reflect.module.js';

/** WGSL that is wrong or outside the subset. `line` counts in the text that holds the declaration `within`. */
export class ShaderError extends Error {
  line: number | undefined;
  within?: string;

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
class NumberLiteral extends StringExpr {
  override get astNodeType(): string {
    return 'number';
  }
}

/** Says in which declaration the line of an error from `action` lies, unless that is known. */
export function inDeclaration<T>(declaration: Ast.Function | Ast.Var, action: () => T): T {
  try {
    return atLine(declaration, action);
  } catch (error) {
    if (error instanceof ShaderError) error.within ??= declaration.name;
    throw error;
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

const tokenTypes = new Map<string, Ast.TokenType>();

/** The library tries every rule on every prefix of every token, which takes most of the time of parsing. */
class Scanner extends WgslScanner {
  override _findType(lexeme: string): Ast.TokenType {
    if (!tokenTypes.has(lexeme)) tokenTypes.set(lexeme, super._findType(lexeme));
    return tokenTypes.get(lexeme) as Ast.TokenType;
  }
}

/** The scanner reads `a[i]-1` as two operands, and reserves the ordinary name `block`. */
function mendToken({ type, lexeme, line, start, end }: Token, linesBefore: number): Token[] {
  const token = (kind: Ast.TokenType, text: string): Token =>
    new Token(kind, text, linesBefore + line, start, end);
  if (/^-[\d.]/.test(lexeme)) return [token(tokens.minus, '-'), token(tokens.int_literal, lexeme.slice(1))];
  return [token(lexeme === 'block' ? tokens.ident : type, lexeme)];
}

const linesIn = (text: string): number => text.split('\n').length - 1;
const lineBreaksOf = (text: string): string => '\n'.repeat(linesIn(text));

/** Texts that come with the package are parsed once. Generated ones come and go, so the cache has an end. */
const MOST_CACHED = 512;
const cache = new Map<string, Declarations>();

/** The declarations in a text. A function is parsed when it is first asked for, because most never are. */
export class Declarations {
  private readonly parser = new Parser();
  private readonly parsed = new Map<string, Ast.Statement>();
  private readonly functions = new Map<string, { text: string; linesBefore: number }>();

  static of(text: string): Declarations {
    if (cache.size === MOST_CACHED) cache.clear();
    if (!cache.has(text)) cache.set(text, new Declarations(text));
    return cache.get(text) as Declarations;
  }

  private constructor(source: string) {
    // Reflection is not needed, and takes longer than parsing.
    this.parser._exec.reflection.updateAST = () => {};
    let [rest, depth, linesBefore] = ['', 0, 0];
    let pending = '';
    const pieces = source
      .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) => ` ${lineBreaksOf(comment)}`)
      .split(/(?<=[{}])|(?=\bfn\b)/);
    for (const piece of pieces) {
      pending += piece;
      depth += piece.endsWith('{') ? 1 : piece.endsWith('}') ? -1 : 0;
      if (depth > 0) continue;
      const name = /^fn\s+(\w+)/.exec(pending)?.[1];
      if (name && this.functions.has(name))
        throw new ShaderError(`${name} is declared twice.`, linesBefore + 1);
      if (name) this.functions.set(name, { text: pending, linesBefore });
      rest += name ? lineBreaksOf(pending) : pending;
      linesBefore += linesIn(pending);
      pending = '';
    }
    this.parse(rest + pending, 0);
  }

  get names(): string[] {
    return [...this.functions.keys(), ...this.parsed.keys()];
  }

  get(name: string): Ast.Statement | undefined {
    const unparsed = this.functions.get(name);
    if (unparsed) this.parse(unparsed.text, unparsed.linesBefore);
    this.functions.delete(name);
    return this.parsed.get(name);
  }

  private parse(text: string, linesBefore: number): void {
    try {
      const scanned = new Scanner(text).scanTokens();
      for (const statement of this.parser.parse(scanned.flatMap((token) => mendToken(token, linesBefore)))) {
        this.parsed.set((statement as Ast.Function).name, statement);
      }
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      const place = /\.*( Line:| at line) (\d+)$/.exec(message);
      // The scanner's line is within this text; the parser's comes from the mended tokens.
      const line = place
        ? Number(place[2]) + (place[1] === ' at line' ? linesBefore : 0)
        : this.parser._currentLine;
      throw new ShaderError(`${message.slice(0, place?.index)}.`, line);
    }
  }
}
