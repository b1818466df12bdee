import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const TOKENS: [RegExp, string][] = [
  [/^\/\/.*/, 'comment'],
  [/^"(?:[^"\\]|\\.)*"(?=\s*:)/, 'propertyName'],
  [/^"(?:[^"\\]|\\.)*"?/, 'string'],
  [/^(-?\d[\d.e+-]*|true|false|null)/, 'number'],
];

/** JSON with comments. */
const jsonc = StreamLanguage.define({
  startState: () => ({ isInComment: false, depth: 0 }),
  token(stream, state) {
    if (state.isInComment || stream.match('/*')) {
      state.isInComment = !stream.match(/^.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return 'comment';
    }
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    const other = found ? '' : (stream.next() as string);
    state.depth += Number(/[{[]/.test(other)) - Number(/[}\]]/.test(other));
    return found?.[1] ?? null;
  },
  indent: ({ depth }, line, { unit }) => unit * (depth - Number(/^[}\]]/.test(line))),
  languageData: { commentTokens: { line: '//' }, indentOnInput: /^\s*[}\]]$/ },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: tags.propertyName, color: 'var(--key)' },
  { tag: tags.string, color: 'var(--accent)' },
  { tag: tags.number, color: 'var(--number)' },
]);

const panel = { background: 'var(--surface)', color: 'var(--text)', borderColor: 'var(--strong-line)' };

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-gutters': { background: 'none', border: '0', color: 'var(--muted)' },
  '.cm-tooltip, .cm-panels': panel,
  '.cm-tooltip': { borderRadius: '6px', maxWidth: '340px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent)',
    color: 'var(--on-accent)',
  },
  '.cm-button, .cm-textfield': panel,
  '.help': { padding: '4px 8px' },
});

export const appearance: Extension = [jsonc, syntaxHighlighting(colours), theme];
