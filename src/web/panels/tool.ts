import { byId, type Child, element, fill } from '../dom.ts';
import type { Player } from '../player.ts';
import { Cancelled, type Remote } from '../remote.ts';
import { Task } from '../task.ts';

/** A panel whose button starts a job in a worker of its own. */
export class Tool {
  private readonly task: Task;
  private readonly result: HTMLElement;

  /** `job` gives what to show when it is done. */
  constructor(id: string, player: Player, job: (remote: Remote) => Promise<Child[]>) {
    this.task = new Task(byId(`${id}-task`));
    this.result = byId(`${id}-result`);
    byId(`${id}-start`).onclick = async () => {
      // The job should have the machine to itself.
      player.pause();
      fill(this.result);
      try {
        fill(this.result, ...(await this.task.run('Starting', job)));
      } catch (error) {
        if (error instanceof Cancelled) return;
        fill(
          this.result,
          element('p', { className: 'notice error', role: 'alert' }, (error as Error).message),
        );
      }
    };
  }

  clear(): void {
    this.task.cancel();
    fill(this.result);
  }
}
