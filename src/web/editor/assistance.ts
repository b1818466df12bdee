// Completion and hover help.
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import type { EditorView, Tooltip } from '@codemirror/view';
import { getLocation } from 'jsonc-parser';
import { FUNCTION_NAMES } from '../../formula/operations.ts';
import { element } from '../dom.ts';
import { specOf } from '../text-edits.ts';
import { helpAt, keysAt, type Offer, takesFormula, wordsAt } from './knowledge.ts';

export function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const text = state.doc.toString();
  const spec = specOf(text) ?? {};
  const { path, isAtPropertyKey, previousNode: node } = getLocation(text, pos);
  const isQuoted =
    node !== undefined &&
    text[node.offset] === '"' &&
    pos > node.offset &&
    (pos < node.offset + node.length || text[pos - 1] !== '"' || node.length === 1);
  const word = context.matchBefore(/[\w$-]*/) as { from: number; text: string };
  if (
    /\/\/|\/\*/.test(text.slice(state.doc.lineAt(pos).from, pos)) ||
    (!explicit && !isQuoted && word.text === '')
  )
    return null;

  const offering = (offers: Offer[], after: string): CompletionResult => {
    // The closing quote is written anew, with what follows it.
    const closed = isQuoted ? (/^[\w$-]*"/.exec(text.slice(pos))?.[0].length ?? 0) : 0;
    const ending = /^\s*:/.test(text.slice(pos + closed)) ? '' : after;
    const options = offers.map(({ name, description }) => ({
      label: name,
      info: description,
      apply(view: EditorView, _: unknown, from: number, to: number): void {
        const insert = `${isQuoted ? '' : '"'}${name}"${ending}`;
        view.dispatch({
          changes: { from, to: to + closed, insert },
          selection: { anchor: from + insert.length },
          userEvent: 'input.complete',
        });
      },
    }));
    return { from: word.from, options };
  };
  if (isAtPropertyKey) return offering(keysAt(path.slice(0, -1), spec), ': ');
  const words = wordsAt(path, spec);
  if (words.length > 0) return offering(words, '');
  const name = context.matchBefore(/[A-Za-z_]\w*/);
  if (!isQuoted || !takesFormula(path, spec) || (!name && !explicit)) return null;
  const constants = Object.entries(spec.constants ?? {}).map(([label, source]) => ({
    label,
    detail: typeof source === 'object' ? 'data' : `= ${source}`,
  }));
  const functions = FUNCTION_NAMES.map((label) => ({ label, apply: `${label}(`, detail: '( )' }));
  return {
    from: name?.from ?? pos,
    options: [...constants, ...['x', 'y', 't', 'pi'].map((label) => ({ label })), ...functions],
  };
}

export function hoverHelp({ state }: EditorView, pos: number): Tooltip | null {
  const text = state.doc.toString();
  const spec = specOf(text) ?? {};
  const { path, isAtPropertyKey, previousNode: node } = getLocation(text, pos);
  const word = state.wordAt(pos);
  if (!node || !word || pos > node.offset + node.length) return null;
  const name = text.slice(word.from, word.to);
  const constant =
    takesFormula(path, spec) && Object.hasOwn(spec.constants ?? {}, name)
      ? spec.constants?.[name]
      : undefined;
  const help = isAtPropertyKey
    ? helpAt(path, spec)
    : constant !== undefined
      ? `${name} = ${typeof constant === 'object' ? JSON.stringify(constant) : constant}`
      : wordsAt(path, spec).find((each) => each.name === node.value)?.description;
  return help
    ? { pos: word.from, end: word.to, create: () => ({ dom: element('div', { className: 'help' }, help) }) }
    : null;
}
