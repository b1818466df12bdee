import type { Overrides } from '../case/overrides.ts';
import { rewritten } from './case-text.ts';
import { byId } from './dom.ts';
import { complain, confirmLargeMesh, notify, withdraw } from './notices.ts';
import type { Description, Figures, News, Order, Source } from './protocol.ts';
import { Cancelled, type Remote } from './remote.ts';
import { Signal } from './signal.ts';
import { Task } from './task.ts';

/** A case that is open in a worker. */
export interface Opened {
  order: Order;
  remote: Remote;
  description: Description;
  /** By pane. */
  initial: Figures[];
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

  /** Puts another case in the editor, and opens it. */
  load(source: Partial<Source>, mostCells?: number): Promise<boolean> {
    this.isAnother = true;
    this.mostCells = mostCells;
    this.setSource(source);
    return this.apply();
  }

  /** Changes the case as a control asks, or leaves it as it was if that fails. */
  async change(overrides: Overrides): Promise<void> {
    const { text } = this.source;
    try {
      const changed = rewritten(this.source, overrides);
      this.setSource({ text: changed });
      if (!(await this.apply()) && !this.loading.busy && this.source.text === changed)
        this.setSource({ text });
    } catch (error) {
      this.refuse(error);
    }
  }

  /** Opens the case that is in the editor. */
  async apply(options: Partial<Pick<Order, 'backend' | 'compare'>> = {}): Promise<boolean> {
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
      const open = async (remote: Remote): Promise<Opened> => ({
        order: { ...order, mostCells: undefined },
        remote,
        description: await remote.call('open', order),
        initial: await remote.call('measure', false),
      });
      this.adopt(await this.loading.begin('Reading the case', open, (news) => this.hear(news)));
      return true;
    } catch (error) {
      if ((error as Error).name !== 'TooLarge') this.refuse(error);
      else if (await confirmLargeMesh((error as Error).message)) {
        this.mostCells = undefined;
        return this.apply(options);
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
