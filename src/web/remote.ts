import type { News } from './protocol.ts';
import type { Call, Calls, Reply } from './worker/main.ts';

/** The worker was stopped before it answered. */
export class Cancelled extends Error {}

/** A worker whose functions the page can call. They run one at a time, in the order of the calls. */
export class Remote {
  private readonly worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
  private readonly waiting: { resolve(result: never): void; reject(error: Error): void }[] = [];
  private ended?: Error;

  constructor(onNews: (news: News) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('news' in data) onNews(data.news);
      else if ('result' in data) this.waiting.shift()?.resolve(data.result as never);
      else this.waiting.shift()?.reject(Object.assign(new Error(), data.failure));
    };
    this.worker.onerror = ({ message = 'it could not be loaded' }) =>
      this.stop(new Error(`The solver's worker has stopped: ${message}. Reload the page.`));
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...values: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    if (this.ended) return Promise.reject(this.ended);
    this.worker.postMessage({ name, values } satisfies Call);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Ends the worker at once, whatever it is doing. */
  stop(reason: Error = new Cancelled()): void {
    this.ended ??= reason;
    this.worker.onmessage = null;
    this.worker.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }
}
