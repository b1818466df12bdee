// Keeps each tab's files and run in the browser, so that a reload finds them.
import { remembered } from './dom.ts';
import { notify } from './notices.ts';
import type { Player } from './player.ts';
import type { Source } from './protocol.ts';
import { discard, keep, recall } from './store.ts';
import type { Workbench } from './workbench.ts';

/** The work of older tabs than these is dropped. */
const MOST_TABS = 6;

/** The case that was running, with the files; and the text in the editor, which the address has too. */
export interface Work {
  source: Source;
  draft: string;
}

export class Memory {
  readonly runKey: string;
  private readonly tab: string;
  private isSafe = { files: true, run: true };

  constructor(workbench: Workbench, player: Player) {
    this.tab =
      remembered('sessionStorage', 'tab') ??
      (remembered('sessionStorage', 'tab', Math.random().toString(36).slice(2)) as string);
    this.runKey = `${this.tab} run`;
    const earlier = remembered('localStorage', 'tabs')?.split(' ') ?? [];
    const tabs = [...new Set([this.tab, ...earlier])].slice(0, MOST_TABS);
    remembered('localStorage', 'tabs', tabs.join(' '));
    discard((key) => !tabs.includes(key.split(' ')[0])).catch(() => undefined);

    let [keptFiles, draftTimer]: [File[] | undefined, number] = [undefined, 0];
    const keepWork = async (): Promise<void> => {
      const { source, opened } = workbench;
      const { name, text } =
        opened?.order.source.name === source.name ? opened.order.source : { name: '', text: '' };
      const isNew = source.files !== keptFiles && (keptFiles !== undefined || source.files.length > 0);
      keptFiles = source.files;
      try {
        await keep(`${this.tab} case`, { name, text, draft: source.text });
        if (isNew) await keep(`${this.tab} files`, source.files);
        if (isNew) this.note('files', true);
      } catch {
        this.note('files', source.files.length === 0);
      }
    };
    for (const signal of [workbench.caseOpened, workbench.caseRefused]) signal.listen(keepWork);
    for (const signal of [workbench.textTyped, workbench.sourceReplaced]) {
      signal.listen(() => {
        clearTimeout(draftTimer);
        draftTimer = window.setTimeout(keepWork, 200);
      });
    }
    player.store = async (remote) => this.note('run', await remote.call('store', this.runKey));
    addEventListener(
      'beforeunload',
      (event) => (this.isSafe.files && this.isSafe.run) || event.preventDefault(),
    );
  }

  private note(part: keyof Memory['isSafe'], isSafe: boolean): void {
    if (this.isSafe[part] && !isSafe)
      notify(
        'storage',
        `This browser cannot keep your ${part} over a reload, so it will ask before you leave.`,
      );
    this.isSafe[part] = isSafe;
  }

  /** What this tab held before it was reloaded. */
  async recall(): Promise<Work> {
    const files = (await recall<File[]>(`${this.tab} files`)) ?? [];
    const {
      name = '',
      text = '',
      draft = '',
    } = (await recall<Record<string, string>>(`${this.tab} case`)) ?? {};
    return { source: { name, text, files }, draft };
  }
}
