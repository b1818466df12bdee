// Changes to the text of WGSL, made token by token. Lines stay where they are, for error messages.

import { WgslScanner } from 'wgsl_reflect/wgsl_reflect.module.js';

/** A token, and the line that it is on. */
export interface Lexeme {
  text: string;
  line: number;
}

export function scan(text: string): Lexeme[] {
  return new WgslScanner(text).scanTokens().map(({ lexeme, line }) => ({ text: lexeme, line }));
}

/** Tokens that are out of order go on the line that has been reached. */
export function print(lexemes: Lexeme[]): string {
  let reached = 1;
  const pieces = lexemes.map(({ text, line }) => {
    const gap = line > reached ? '\n'.repeat(line - reached) : ' ';
    reached = Math.max(reached, line);
    return gap + text;
  });
  return pieces.join('');
}

/** The position of the brace that closes the one at `open`. */
export function closingBrace(lexemes: Lexeme[], open: number): number {
  let [at, depth] = [open, 1];
  while (depth > 0 && ++at < lexemes.length)
    depth += Number(lexemes[at].text === '{') - Number(lexemes[at].text === '}');
  return at;
}

/** Replaces names wherever they are not those of a struct's members or of attributes. */
export function renamed(lexemes: Lexeme[], replacements: ReadonlyMap<string, string>): Lexeme[] {
  let structEnd = -1;
  return lexemes.map((lexeme, at) => {
    if (lexeme.text === 'struct') structEnd = closingBrace(lexemes, at + 2);
    const before = lexemes[at - 1]?.text;
    const isMember = before === '.' || before === '@' || (at < structEnd && lexemes[at + 1].text === ':');
    return isMember ? lexeme : { ...lexeme, text: replacements.get(lexeme.text) ?? lexeme.text };
  });
}
