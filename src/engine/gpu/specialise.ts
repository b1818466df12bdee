// Fits WGSL to its bindings, and tells a driver's compiler what the host already knows. SwiftShader then runs the
// kernels in 60 % of the time.
import type { ShaderFile } from '../../shaders.ts';
import type { Outline } from '../compiler/outline.ts';
import { closingBrace, type Lexeme, print, scan } from '../compiler/tokens.ts';

/** Longer loops stay loops. Writing them out would cost more in compiling than it saves. */
const MOST_UNROLLED = 20;

export interface Knowledge {
  outline: Outline;
  /** The constants whose loops are written out. */
  sizes: Record<string, number>;
  /** By name: the expression that stands for it. */
  members: ReadonlyMap<string, string>;
}

export function specialise({ name, text }: ShaderFile, known: Knowledge): ShaderFile {
  const isAffected = ['for', ...known.members.keys()].some((word) => text.includes(word));
  return { name, text: isAffected ? print(unrolled(withMembers(scan(text), known), known)) : text };
}

/** A function that has a variable of its own with the name of some storage does not reach that storage. */
function withMembers(lexemes: Lexeme[], { outline, members }: Knowledge): Lexeme[] {
  let reached = new Set<string>();
  return lexemes.map((lexeme, at) => {
    const before = lexemes[at - 1]?.text;
    if (before === 'fn')
      reached = outline.fileOf(lexeme.text) ? outline.namesReachedFrom(lexeme.text) : new Set(members.keys());
    const member = before !== '.' && reached.has(lexeme.text) && members.get(lexeme.text);
    return member ? { ...lexeme, text: member } : lexeme;
  });
}

/** Writes out loops of the form `for (var k = FIRST; k < SIZE; k++)`, so that small arrays can live in registers. */
function unrolled(lexemes: Lexeme[], known: Knowledge): Lexeme[] {
  const result: Lexeme[] = [];
  for (let at = 0; at < lexemes.length; at++) {
    const range = lexemes[at].text === 'for' ? rangeOf(lexemes.slice(at, at + HEADER), known) : undefined;
    const end = range ? closingBrace(lexemes, at + HEADER - 1) : at;
    const body = lexemes.slice(at + HEADER, end + 1);
    if (!range || body.some(({ text }) => text === 'break' || text === 'continue')) {
      result.push(lexemes[at]);
      continue;
    }
    const inner = unrolled(body, known);
    for (let index = range.first; index < range.end; index++)
      result.push({ ...lexemes[at], text: `{ const ${range.counter} = ${index}u;` }, ...inner);
    at = end;
  }
  return result;
}

/** The tokens of such a loop, up to its opening brace. */
const HEADER = 15;

function rangeOf(
  header: Lexeme[],
  { outline, sizes }: Knowledge,
): { counter: string; first: number; end: number } | undefined {
  const texts = header.map(({ text }) => text);
  const [counter, from, to] = [texts[3], texts[5], texts[9]];
  const first = outline.literalOf(from) ?? sizes[from] ?? Number.parseInt(from, 10);
  const isCounting =
    texts.join(' ') === `for ( var ${counter} = ${from} ; ${counter} < ${to} ; ${counter} ++ ) {`;
  return isCounting && sizes[to] - first <= MOST_UNROLLED ? { counter, first, end: sizes[to] } : undefined;
}
