import { parse } from '../case-text.ts';
import { byId, element, fill } from '../dom.ts';
import { Cancelled } from '../remote.ts';
import type { Workbench } from '../workbench.ts';
import { selectTab } from './tabs.ts';

const CHECK_AFTER_MS = 500;
/** A longer case is shown without colours. */
const LONGEST_COLOURED = 100_000;
/** A comment, a key, a string, a number, or anything else. */
const TOKEN =
  /(\/\/.*|\/\*.*?\*\/)|("(?:[^"\\]|\\.)*"(?=\s*:))|("(?:[^"\\]|\\.)*"?)|(-?\d[\d.e+-]*)|\w+|\s+|./gs;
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
    const lines = area.value.split('\n').map((line, index) => {
      const isWrong = index + 1 === mistake?.line;
      const isPlain = !isWrong && text.length > LONGEST_COLOURED;
      return element(
        'div',
        { className: isWrong ? 'wrong' : '' },
        ...(isPlain ? [line] : coloured(line, isWrong ? mistake.column : undefined)),
      );
    });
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

  function place({ message }: Error): Mistake {
    const prefix = `${workbench.source.name}:`;
    const found = message.startsWith(prefix) && /^(\d+):(\d+): (.*)$/s.exec(message.slice(prefix.length));
    return found ? { line: Number(found[1]), column: Number(found[2]), message: found[3] } : { message };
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

function coloured(line: string, wrongColumn?: number): Node[] {
  return [...line.matchAll(TOKEN)].map(({ 0: text, index, ...groups }) => {
    const className = KINDS.find((_, k) => groups[k + 1] !== undefined) ?? '';
    const isWrong = wrongColumn !== undefined && index < wrongColumn && wrongColumn <= index + text.length;
    return element(isWrong ? 'mark' : 'span', { className }, text);
  });
}
