import type { Overrides } from '../case/overrides.ts';
import { byId } from './dom.ts';
import { complain, confirmLargeMesh, notify, withdraw } from './notices.ts';
import type { Description, Figures, News, Order, Revision, Source } from './protocol.ts';
import { Cancelled, type Remote } from './remote.ts';
import { Signal } from './signal.ts';
import { Task } from './task.ts';

/** A case that is open in a worker. */
export interface Opened {
  order: Order;
  remote: Remote;
  description: Description;
  /** By pane, as it opened. */
  initial: Figures[];
}

export interface Opening extends Partial<Pick<Order, 'backend' | 'compare'>> {
  /** The key of a stored run to carry on from, if it is of this case. */
  resumes?: string;
  runs?: boolean;
}

/** The case in the editor, and the one that is open. A case that fails to open leaves the last one as it was. */
export class Workbench {
  source: Source = { name: '', text: '', files: [] };
  opened?: Opened;
  readonly webgpu: boolean;
  readonly loading = new Task(byId('loading'));

  readonly sourceReplaced = new Signal();
  readonly opening = new Signal();
  /** The flag says that this is another case, not a change to the same one. */
  readonly caseOpened = new Signal<[opened: Opened, isAnother: boolean]>();
  /** The open case has changed, and its worker has kept up. */
  readonly caseRevised = new Signal<[revision: Revision]>();
  readonly runWanted = new Signal();
  readonly textTyped = new Signal();
  readonly caseRefused = new Signal<[error: Error]>();
  readonly deviceLost = new Signal();
  private isAnother = true;
  /** It holds until the case opens or the user agrees to more, however the case is edited meanwhile. */
  private mostCells?: number;

  constructor(webgpu: boolean) {
    this.webgpu = webgpu;
  }

  get current(): Opened {
    if (!this.opened) throw new Error('No case is open. Mend the case and apply it, or pick another.');
    return this.opened;
  }

  /** Whether the editor holds a change that has not been run. */
  get isEdited(): boolean {
    return this.source.text !== this.opened?.order.source.text;
  }

  /** Puts another case in the editor, and opens it. */
  load(source: Partial<Source>, mostCells?: number, options: Opening = {}): Promise<boolean> {
    this.isAnother = true;
    this.mostCells = mostCells;
    this.setSource(source);
    return this.apply(options);
  }

  /** Changes the case as a control asks, or leaves it as it was if that fails. With `runs`, it then starts. */
  async change(overrides: Overrides | ((text: string) => string), runs = false): Promise<void> {
    const { text } = this.source;
    try {
      const changed = typeof overrides === 'function' ? overrides(text) : await this.rewritten(overrides);
      this.setSource({ text: changed });
      if (await this.apply({ runs })) return;
      if (!this.loading.busy && this.source.text === changed) this.setSource({ text });
    } catch (error) {
      this.refuse(error);
    }
  }

  private rewritten(overrides: Overrides): Promise<string> {
    return this.loading.meanwhile(
      import('./case-text.ts').then(({ rewritten }) => rewritten(this.source, overrides)),
    );
  }

  /** Edits the open case while it runs: `tell` gives its worker the new text. Any edit that is waiting in the editor stays there. */
  async revise(edit: (text: string) => string, tell: (text: string) => Promise<Revision>): Promise<Revision> {
    const opened = this.current;
    const before = opened.order.source.text;
    const text = edit(before);
    const revision = await tell(text);
    if (opened !== this.opened) return revision;
    opened.order.source.text = text;
    opened.description = revision.description ?? opened.description;
    if (this.source.text === before) this.setSource({ text });
    else if (!this.isAnother && !this.loading.busy)
      this.setSource({ text: editedIfPossible(this.source.text, edit) });
    return revision;
  }

  /** Opens the case that is in the editor. */
  async apply({ resumes, runs, ...options }: Opening = {}): Promise<boolean> {
    const { backend = 'auto', compare } = this.opened?.order ?? {};
    const order: Order = {
      source: { ...this.source },
      webgpu: this.webgpu,
      backend,
      compare: this.isAnother ? undefined : compare,
      mostCells: this.mostCells,
      ...options,
    };
    withdraw('error', 'action');
    this.opening.send();
    try {
      const open = async (remote: Remote): Promise<Opened> => {
        const description = await remote.call('open', order);
        if (resumes) await remote.call('resume', resumes);
        const initial = await remote.call('measure', false);
        return { order: { ...order, mostCells: undefined }, remote, description, initial };
      };
      this.adopt(await this.loading.begin('Reading the case', open, (news) => this.hear(news)));
      if (runs) this.runWanted.send();
      return true;
    } catch (error) {
      if ((error as Error).name !== 'TooLarge') this.refuse(error);
      else if (await confirmLargeMesh((error as Error).message)) {
        this.mostCells = undefined;
        return this.apply({ resumes, runs, ...options });
      } else
        this.refuse(new Error('The mesh has not been built. Make it smaller in the case, and apply that.'));
      return false;
    }
  }

  setSource(source: Partial<Source>): void {
    this.source = { ...this.source, ...source };
    this.sourceReplaced.send();
  }

  private adopt(opened: Opened): void {
    this.opened?.remote.stop();
    this.opened = opened;
    this.mostCells = undefined;
    withdraw('case', 'device');
    if (opened.description.notes.length > 0) notify('case', opened.description.notes.join(' '));
    this.caseOpened.send(opened, this.isAnother);
    this.isAnother = false;
  }

  private refuse(error: unknown): void {
    complain(error);
    if (error instanceof Cancelled) {
      // Work that made way for other work is no refusal.
      if (this.loading.busy) return;
      if (this.isAnother && this.opened) {
        this.isAnother = false;
        this.mostCells = undefined;
        this.setSource({ ...this.opened.order.source, files: this.source.files });
      }
    }
    this.caseRefused.send(error as Error);
  }

  private hear(news: News): void {
    if (news.type === 'recovered' && this.opened) {
      this.opened.description.machine = news.machine;
      notify('device', news.message);
    }
    this.deviceLost.send();
  }
}

function editedIfPossible(text: string, edit: (text: string) => string): string {
  try {
    return edit(text);
  } catch {
    // A text that is half typed may have no place for the change.
    return text;
  }
}
