import { button, element, fill } from './dom.ts';
import type { News } from './protocol.ts';
import { Remote } from './remote.ts';

/** A place on the page that shows the progress of a worker, with a button that cancels it. */
export class Task {
  private readonly host: HTMLElement;
  private readonly label = element('span');
  private readonly bar = element('progress', { ariaLabel: 'Progress' });
  private remote?: Remote;

  constructor(host: HTMLElement) {
    this.host = fill(
      host,
      this.label,
      button('Cancel', () => this.cancel()),
      this.bar,
    );
  }

  get busy(): boolean {
    return this.remote !== undefined;
  }

  cancel(): void {
    this.remote?.stop();
  }

  /** Gives `work` a new worker, in place of any that is still busy. Unless the work fails, the worker lives on. */
  async begin<Result>(
    label: string,
    work: (remote: Remote) => Promise<Result>,
    onNews?: (news: News) => void,
  ): Promise<Result> {
    this.cancel();
    const remote = new Remote((news) =>
      news.type === 'progress' ? this.show(news.label, news.fraction) : onNews?.(news),
    );
    this.remote = remote;
    this.host.hidden = false;
    this.show(label);
    try {
      return await work(remote);
    } catch (error) {
      remote.stop();
      throw error;
    } finally {
      if (this.remote === remote) {
        this.remote = undefined;
        this.host.hidden = true;
      }
    }
  }

  /** Shows that something is under way, which cannot be cancelled. */
  async meanwhile<Result>(work: Promise<Result>): Promise<Result> {
    this.host.hidden = false;
    this.show('Loading');
    return work.finally(() => {
      this.host.hidden = !this.busy;
    });
  }

  /** As `begin`, with a worker that ends with its work. */
  run<Result>(label: string, work: (remote: Remote) => Promise<Result>): Promise<Result> {
    return this.begin(label, (remote) => work(remote).finally(() => remote.stop()));
  }

  private show(label: string, fraction?: number): void {
    this.label.textContent = label;
    if (fraction === undefined) this.bar.removeAttribute('value');
    else this.bar.value = fraction;
  }
}
