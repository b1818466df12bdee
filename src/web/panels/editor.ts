import { parse } from '../case-text.ts';
import { byId, element, fill } from '../dom.ts';
import { firstLine } from '../format.ts';
import { Cancelled } from '../remote.ts';
import type { Workbench } from '../workbench.ts';
import { selectTab } from './tabs.ts';

const CHECK_AFTER_MS = 500;
/** A longer case is shown plain, which keeps typing quick. */
const LONGEST_COLOURED = 30_000;
/** A comment, a key, a string, a number, or anything else. */
const TOKEN =
  /(\/\/.*|\/\*.*?(?:\*\/|$))|("(?:[^"\\]|\\.)*"(?=\s*:))|("(?:[^"\\]|\\.)*"?)|(-?\d[\d.e+-]*)|\w+|\s+|./gs;
const KINDS = ['comment', 'key', 'string', 'number'];

interface Mistake {
  message: string;
  line?: number;
  column?: number;
}

/** The case as text. A transparent text area lies over a coloured copy, in which a mistake is marked. */
export function showEditor(workbench: Workbench): void {
  const area = byId<HTMLTextAreaElement>('text');
  const complaint = byId('case-error');
  let timer = 0;

  function show(mistake?: Mistake): void {
    clearTimeout(timer);
    const { name, text, files } = workbench.source;
    const numbered = (line: string, index: number): Node => {
      const isWrong = index + 1 === mistake?.line;
      return element(
        'div',
        { className: isWrong ? 'wrong' : '' },
        ...coloured(line, isWrong ? mistake.column : 0),
      );
    };
    const lines = text.length > LONGEST_COLOURED ? [`${area.value}\n`] : area.value.split('\n').map(numbered);
    fill(byId('highlighted'), ...lines);
    complaint.hidden = !mistake;
    complaint.textContent = mistake
      ? `${mistake.line ? `Line ${mistake.line}: ` : ''}${mistake.message}`
      : '';
    area.ariaInvalid = String(Boolean(mistake));
    byId('case-name').textContent = name;
    byId('case-state').textContent = text === workbench.opened?.order.source.text ? '' : 'not applied yet';
    byId('given').textContent =
      files.length > 0
        ? `Your files: ${files.map((file) => file.name).join(', ')}.`
        : 'Drop a case, a mesh or data files anywhere on the page.';
  }

  function place(error: Error): Mistake {
    const prefix = `${workbench.source.name}:`;
    const message = firstLine(error.message);
    const found = message.startsWith(prefix) && /^(\d+):(\d+): (.*)/.exec(message.slice(prefix.length));
    if (!found) return { message };
    const [line, column] = [Number(found[1]), Number(found[2])];
    // The place is that of a key. A mistake in its formula also has a column within the quotes.
    const within = /^\S+, column (\d+):/.exec(found[3]);
    const toFormula = /^("[^"]*"\s*:\s*)?"/.exec(area.value.split('\n')[line - 1]?.slice(column - 1) ?? '');
    const shift = within && toFormula ? toFormula[0].length + Number(within[1]) - 1 : 0;
    return { line, column: column + shift, message: found[3] };
  }

  function check(): void {
    try {
      parse(workbench.source);
    } catch (error) {
      show(place(error as Error));
    }
  }

  area.oninput = () => {
    workbench.source.text = area.value;
    show();
    timer = window.setTimeout(check, CHECK_AFTER_MS);
  };
  area.onkeydown = (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) workbench.apply();
  };
  byId('apply').onclick = () => workbench.apply();
  workbench.sourceReplaced.listen(() => {
    area.value = workbench.source.text;
    show();
  });
  workbench.caseOpened.listen(() => show());
  workbench.caseRefused.listen((error) => {
    if (error instanceof Cancelled) return;
    show(place(error));
    selectTab('case');
    document.querySelector('.wrong')?.scrollIntoView({ block: 'nearest' });
  });
}

function coloured(line: string, wrongColumn = 0): Node[] {
  return [...line.matchAll(TOKEN)].map(({ 0: text, index, ...groups }) => {
    const className = KINDS.find((_, k) => groups[k + 1] !== undefined) ?? '';
    const at = wrongColumn - 1 - index;
    if (at < 0 || at >= text.length) return element('span', { className }, text);
    const wrong = at === 0 ? text : (/^\w+/.exec(text.slice(at))?.[0] ?? text[at]);
    return element(
      'span',
      { className },
      text.slice(0, at),
      element('mark', {}, wrong),
      text.slice(at + wrong.length),
    );
  });
}
