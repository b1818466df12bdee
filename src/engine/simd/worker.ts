// What runs on every thread. Workers get these functions as text, so that no bundler has a file to find;
// they must therefore name nothing outside themselves, and use no syntax that a bundler might rewrite.

import type { CompiledKernel } from '../compiler/compile.ts';

/** What the threads share. Jobs are runs of calls; the jobs of one phase may run in any order, or at once. */
export interface Board {
  /** Counts the phases, so that idle workers have something to wait on. */
  epoch: Int32Array;
  /** The first job of the current phase, the number of its jobs, and what to add to their kernels' numbers. */
  phase: Int32Array;
  /** The jobs of the current phase that are not finished. */
  unfinished: Int32Array;
  /** The workers that have started. */
  started: Int32Array;
  /** By job: 1 while it waits to be taken. */
  open: Int32Array;
  /** Job j has the words of `calls` from starts[j] to ends[j]. */
  starts: Int32Array;
  ends: Int32Array;
  /** Four words each: the kernel, then its arguments. */
  calls: Int32Array;
  threads: number;
  /** How often a thread looks for news before it sleeps. */
  spins: number;
}

export interface Assignment {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Board;
  thread: number;
}

/**
 * Takes open jobs until there are none: first the thread's own share, whose data its cache may hold, then the
 * others' from the far end. No thread waits for one that the system has set aside, unless it holds a job.
 */
export function takeJobs(board: Board, kernels: CompiledKernel[], thread: number): void {
  const first = Atomics.load(board.phase, 0);
  const count = Atomics.load(board.phase, 1);
  const from = Math.ceil((thread * count) / board.threads);
  const share = Math.ceil(((thread + 1) * count) / board.threads) - from;
  const calls = board.calls;
  for (let turn = 0; turn < count; turn++) {
    const job = first + (turn < share ? from + turn : (from + count + share - 1 - turn) % count);
    if (job >= board.open.length || Atomics.compareExchange(board.open, job, 1, 0) !== 1) continue;
    const variant = Atomics.load(board.phase, 2);
    for (let at = board.starts[job]; at < board.ends[job]; at += 4) {
      kernels[calls[at] + variant](calls[at + 1], calls[at + 2], calls[at + 3]);
    }
    if (Atomics.sub(board.unfinished, 0, 1) === 1 && thread > 0) Atomics.notify(board.unfinished, 0);
  }
}

function serve(assignment: Assignment, take: typeof takeJobs): void {
  const board = assignment.board;
  const instance = new WebAssembly.Instance(assignment.module, { env: { memory: assignment.memory } });
  const kernels = Object.values(instance.exports) as CompiledKernel[];
  Atomics.add(board.started, 0, 1);
  for (;;) {
    const epoch = Atomics.load(board.epoch, 0);
    if (epoch < 0) return;
    take(board, kernels, assignment.thread);
    let spins = board.spins;
    while (spins > 0 && Atomics.load(board.epoch, 0) === epoch) spins--;
    if (spins === 0) Atomics.wait(board.epoch, 0, epoch);
  }
}

/** The source of a function that takes an `Assignment` and works until the board's epoch turns negative. */
export const WORKER_SOURCE = `(assignment) => (${serve})(assignment, ${takeJobs})`;
