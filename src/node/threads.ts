import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Threads } from '../engine/simd/threads.ts';
import { allocateRegistersWell } from './v8-flags.ts';

export const nodeThreads: Threads = {
  cores: availableParallelism(),
  prepareForLongCode: allocateRegistersWell,
  start(source, workerData, onDeath) {
    const script = `import { workerData } from 'node:worker_threads'; (${source})(workerData);`;
    // The program's own flags and preloaded modules are no use to the worker.
    const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(script)}`), {
      workerData,
      execArgv: [],
    });
    worker.on('error', (error) => onDeath(error.message));
    worker.on('exit', (code) => onDeath(`it ended with code ${code}`));
    worker.unref();
    return () => void worker.terminate();
  },
};
