/** A way to run code on other threads, over shared memory. */
export interface Threads {
  /** The number of threads that can run at once. */
  cores: number;
  /** Is called before a module with long functions is compiled. */
  prepareForLongCode?(): void;
  /**
   * Calls the function whose text is `source` with `data`, on a new thread that does not keep the program alive.
   * `onDeath` hears if it ends for any reason. Returns a function that ends it.
   */
  start(source: string, data: unknown, onDeath: (reason: string) => void): () => void;
}

/** Web workers; a page that is not cross-origin isolated cannot share memory with them. */
export function webThreads(): Threads | undefined {
  if (!globalThis.crossOriginIsolated || typeof Worker === 'undefined') return undefined;
  return {
    cores: navigator.hardwareConcurrency,
    start(source, data, onDeath) {
      const script = new Blob([`onmessage = (event) => (${source})(event.data);`], {
        type: 'text/javascript',
      });
      const address = URL.createObjectURL(script);
      const worker = new Worker(address);
      worker.onerror = (event) =>
        onDeath(event.message ?? 'the page does not allow workers from blob: addresses');
      worker.postMessage(data);
      return () => {
        worker.terminate();
        URL.revokeObjectURL(address);
      };
    },
  };
}
