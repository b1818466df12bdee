import { byId } from '../dom.ts';
import type { CaseEditor } from '../editor/case-editor.ts';
import { type Mistake, mistakeOf } from '../editor/mistake.ts';
import { complain } from '../notices.ts';
import { Cancelled } from '../remote.ts';
import type { Workbench } from '../workbench.ts';
import { selectTab, tabSelected } from './tabs.ts';

/** The Case tab. The editor itself is loaded when the tab is first chosen. */
export function showEditor(workbench: Workbench): void {
  const complaint = byId('case-error');
  let editor: CaseEditor | undefined;
  let loading: Promise<void> | undefined;
  /** The texts that the case has had, so that undo reaches back to before the editor was loaded. */
  let earlier: string[] = [];
  let name = '';

  function showState(mistake?: Mistake): void {
    const { files } = workbench.source;
    complaint.hidden = !mistake;
    complaint.textContent = mistake
      ? `${mistake.line ? `Line ${mistake.line}: ` : ''}${mistake.message}`
      : '';
    byId('case-name').textContent = workbench.source.name;
    byId('case-state').textContent = workbench.isEdited ? 'not applied yet' : '';
    byId('given').textContent =
      files.length > 0
        ? `Your files: ${files.map((file) => file.name).join(', ')}.`
        : 'Drop a case, a mesh or data files anywhere on the page.';
  }

  function load(): Promise<void> {
    loading ??= import('../editor/case-editor.ts').then(({ CaseEditor }) => {
      editor = new CaseEditor(byId('editor'), {
        typed(text) {
          workbench.source.text = text;
          showState();
          workbench.textTyped.send();
        },
        checked: showState,
        apply: () => workbench.apply(),
      });
      editor.begin({ name, text: earlier[0] ?? '' });
      for (const text of earlier.splice(0)) editor.replace(text);
    });
    return loading;
  }

  tabSelected.listen((panel) => panel === 'case' && load().catch(complain));
  byId('apply').onclick = () => workbench.apply();
  workbench.sourceReplaced.listen(() => {
    const { source } = workbench;
    if (source.name === name) editor?.replace(source.text);
    else editor?.begin(source);
    if (!editor)
      earlier =
        source.name === name ? [earlier[0], ...earlier.slice(1).slice(-20), source.text] : [source.text];
    name = source.name;
    showState();
  });
  workbench.caseOpened.listen(() => {
    showState();
    editor?.mark(undefined);
  });
  workbench.caseRefused.listen((error) => {
    if (error instanceof Cancelled) return;
    const mistake = mistakeOf(error, workbench.source);
    showState(mistake);
    selectTab('case');
    load().then(() => editor?.mark(mistake), complain);
  });
}
