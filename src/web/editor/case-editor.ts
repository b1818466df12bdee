import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { type Diagnostic, linter, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, EditorState } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap, lineNumbers } from '@codemirror/view';
import type { CaseText } from '../link.ts';
import { appearance } from './appearance.ts';
import { complete, hoverHelp } from './assistance.ts';
import { checkCaseText } from './check.ts';
import { type Mistake, mistakeOf } from './mistake.ts';

const CHECK_AFTER_MS = 400;
const fromPage = Annotation.define<boolean>();

interface Listener {
  typed(text: string): void;
  checked(mistake?: Mistake): void;
  apply(): void;
}

export class CaseEditor {
  private readonly view: EditorView;
  private readonly listener: Listener;
  private name = '';
  /** What the worker has found. It holds until the text changes. */
  private refusal?: Mistake;

  constructor(host: HTMLElement, listener: Listener) {
    // In a shadow tree CodeMirror needs no style element, which the page's content policy forbids.
    const root = host.attachShadow({ mode: 'open' });
    this.listener = listener;
    this.view = new EditorView({ root, parent: root });
  }

  /** Another case, with nothing to undo. */
  begin({ name, text }: CaseText): void {
    const apply = (): boolean => {
      this.listener.apply();
      return true;
    };
    const extensions = [
      appearance,
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
      indentOnInput(),
      autocompletion({ override: [complete], icons: false }),
      hoverTooltip(hoverHelp),
      linter(() => this.check(), { delay: CHECK_AFTER_MS }),
      keymap.of([
        { key: 'Mod-Enter', run: apply },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Case file' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (!docChanged) return;
        this.refusal = undefined;
        if (!transactions.some((each) => each.annotation(fromPage)))
          this.listener.typed(state.doc.toString());
      }),
    ];
    this.name = name;
    this.refusal = undefined;
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  /** Changes only what differs, as a step that can be undone. */
  replace(whole: string): void {
    const [old, text] = [this.view.state.doc.toString(), whole.replace(/\r\n?/g, '\n')];
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === text[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const changes = { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
    this.view.dispatch({ changes, annotations: fromPage.of(true) });
  }

  mark(refusal: Mistake | undefined): void {
    const { view } = this;
    this.refusal = refusal;
    const diagnostics = this.check();
    view.dispatch(setDiagnostics(view.state, diagnostics));
    if (diagnostics.length > 0)
      view.dispatch({ effects: EditorView.scrollIntoView(diagnostics[0].from, { y: 'center' }) });
  }

  private check(): Diagnostic[] {
    const source = { name: this.name, text: this.view.state.doc.toString() };
    let mistake = this.refusal;
    try {
      if (!mistake) checkCaseText(source);
    } catch (error) {
      mistake = mistakeOf(error as Error, source);
    }
    this.listener.checked(mistake);
    if (!mistake?.span) return [];
    const [from, to] = [mistake.span.from, mistake.span.to].map((at) => Math.min(at, source.text.length));
    return [{ from, to, severity: 'error', message: mistake.message }];
  }
}
