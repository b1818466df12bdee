import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import type { Registry } from './registry.ts';
import type { Case } from './schema.ts';
import { checkCase } from './schema-errors.ts';

/** A checked case, and where it comes from. */
export interface CaseFile {
  spec: Case;
  /** Paths in the case are relative to this one. */
  path: string;
  /** The text that it was read from, for messages. */
  text?: string;
  readFile: ReadFile;
  /** Set if a program has added equations or schemes. */
  registry?: Registry;
}

const MAX_NESTING = 32;

const SYNTAX_ERRORS: Record<string, string> = {
  CommaExpected: 'a comma is missing before this.',
  ColonExpected: 'a colon is missing after the key.',
  PropertyNameExpected: 'expected a key in double quotes.',
  ValueExpected: 'expected a value.',
  CloseBraceExpected: 'a closing } is missing.',
  CloseBracketExpected: 'a closing ] is missing.',
  EndOfFileExpected: 'the case has ended, but the file goes on.',
  UnexpectedEndOfString: 'the closing quote is missing.',
  UnexpectedEndOfComment: 'the comment is never closed.',
  InvalidEscapeCharacter: 'a backslash must be doubled; in a path, use / in its place.',
  InvalidSymbol:
    'this is not JSON. Keys, names and formulas go in straight double quotes, and numbers look like 0.5 or 1e-3.',
};

/** Reads JSON with comments and trailing commas. Errors open with `path:line:column`. */
export function parseCase(text: string, path: string, readFile: ReadFile, registry?: Registry): CaseFile {
  const errors: ParseError[] = [];
  const fail = (offset: number, problem: string): InputError =>
    new InputError(`${place(text, path, offset)}: ${problem}`);
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    throw fail(0, 'the brackets are nested too deeply.');
  }
  if (errors.length > 0 || !root) {
    if (text.trim() === '') throw fail(0, 'the file is empty. "trislope list" names cases to start from.');
    const code = printParseErrorCode(errors[0].error);
    throw fail(errors[0].offset, SYNTAX_ERRORS[code] ?? SYNTAX_ERRORS.InvalidSymbol);
  }
  checkKeys(root, 0, fail);
  try {
    return { spec: checkCase(getNodeValue(root), registry), path, text, readFile, registry };
  } catch (error) {
    throw placeError(error, { path, text });
  }
}

/** JSON lets a repeated key silently replace the first. */
function checkKeys(node: Node, depth: number, fail: (offset: number, problem: string) => Error): void {
  if (depth > MAX_NESTING) throw fail(node.offset, 'the brackets are nested too deeply.');
  const seen = new Set<string>();
  for (const child of node.children ?? []) {
    const key = child.type === 'property' ? child.children?.[0].value : undefined;
    if (seen.has(key)) throw fail(child.offset, `the key "${key}" stands here twice. Remove one.`);
    if (key === '__proto__') throw fail(child.offset, 'this name is reserved. Choose another.');
    if (key !== undefined) seen.add(key);
    checkKeys(child, depth + 1, fail);
  }
}

function place(text: string, path: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `${path}:${lines.length}:${lines[lines.length - 1].length + 1}`;
}

/** If an InputError's message opens with one of the case's keys, puts the file, line and column before it. */
export function placeError(error: unknown, { path, text }: Pick<CaseFile, 'path' | 'text'>): unknown {
  if (!(error instanceof InputError) || text === undefined) return error;
  let node = parseTree(text, [], { allowTrailingComma: true });
  let rest = `.${error.message}`;
  let offset: number | undefined;
  for (let deeper = true; deeper; ) {
    deeper = false;
    for (const [index, child] of (node?.children ?? []).entries()) {
      const step = child.type === 'property' ? `.${child.children?.[0].value}` : `[${index}]`;
      if (!rest.startsWith(step) || !/^[.[:,]/.test(rest.slice(step.length))) continue;
      [node, rest, offset, deeper] = [
        child.type === 'property' ? child.children?.[1] : child,
        rest.slice(step.length),
        child.offset,
        true,
      ];
      break;
    }
  }
  // A missing key has no place in the file; any other message is about a file of its own.
  if (offset === undefined && !/^[a-z]+: /.test(error.message)) return error;
  return new InputError(`${offset === undefined ? path : place(text, path, offset)}: ${error.message}`);
}
