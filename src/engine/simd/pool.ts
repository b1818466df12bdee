import { RunError } from '../../errors.ts';
import type { CompiledKernel } from '../compiler/compile.ts';
import type { Threads } from './threads.ts';
import { type Assignment, type Board, takeJobs, WORKER_SOURCE } from './worker.ts';

/** A kernel's position in the list of kernels, and the arguments of a `CompiledKernel`. */
export type Call = [kernel: number, begin: number, end: number, argument: number];
/** Calls for one thread, in order. */
export type Job = Call[];
/** Jobs that do not depend on each other. */
export type Phase = Job[];

export interface Code {
  module: WebAssembly.Module;
  instance: WebAssembly.Instance;
  memory: WebAssembly.Memory;
}

/** About 50 µs: longer than the gap between two phases, and short beside a turn on a busy machine. */
const SPINS = 8000;
/** How long the coordinator sleeps before it lets the event loop bring word of a dead worker. */
const PATIENCE_MS = 50;
/** A page's main thread may not. */
const MAY_SLEEP = !('document' in globalThis && 'crossOriginIsolated' in globalThis);

/** Runs a fixed list of phases, again and again. The calling thread works too, and never waits for a worker to start. */
export class Pool {
  private readonly board: Board;
  private readonly kernels: CompiledKernel[];
  /** Phase p has the jobs from firstJobs[p] to firstJobs[p + 1]. */
  private readonly firstJobs = [0];
  private readonly stops: (() => void)[] = [];
  private lastYield = 0;
  private failure?: RunError;

  constructor(code: Code, phases: Phase[], count: number, threads?: Threads) {
    const words = (values: number[]): Int32Array => {
      // Each array has its own cache lines.
      const buffer = new (count > 1 ? SharedArrayBuffer : ArrayBuffer)(4 * values.length + 128);
      const array = new Int32Array(buffer, 64, values.length);
      array.set(values);
      return array;
    };
    const jobs = phases.flat();
    const starts = [0];
    for (const job of jobs) starts.push(starts[starts.length - 1] + 4 * job.length);
    for (const [index, phase] of phases.entries()) this.firstJobs.push(this.firstJobs[index] + phase.length);
    this.board = {
      epoch: words([0]),
      phase: words([0, 0, 0]),
      unfinished: words([0]),
      started: words([0]),
      open: words(jobs.map(() => 0)),
      starts: words(starts),
      ends: words(starts.slice(1)),
      calls: words(jobs.flat(2)),
      threads: count,
      spins: count > (threads?.cores ?? 1) ? 1 : SPINS,
    };
    const { instance, ...shareable } = code;
    this.kernels = Object.values(instance.exports) as CompiledKernel[];
    for (let thread = 1; threads && thread < count; thread++) {
      const assignment: Assignment = { ...shareable, board: this.board, thread };
      this.stops.push(threads.start(WORKER_SOURCE, assignment, (reason) => this.fail(reason)));
    }
  }

  /** Gives the phase `phase` other calls. It must have been planned with as many jobs, each with room for them. */
  replan(phase: number, jobs: Job[]): void {
    const { starts, ends, calls } = this.board;
    for (let job = this.firstJobs[phase], index = 0; job < this.firstJobs[phase + 1]; job++, index++) {
      ends[job] = starts[job];
      for (const call of jobs[index] ?? []) {
        calls.set(call, ends[job]);
        ends[job] += call.length;
      }
    }
  }

  /** Makes calls on this thread alone. */
  runHere(job: Job): void {
    for (const [kernel, begin, end, argument] of job) this.kernels[kernel](begin, end, argument);
  }

  /** Runs the phases from `from` up to `end`. `variant` is added to the kernel's number in every call. */
  async run(variant = 0, from = 0, end = this.firstJobs.length - 1): Promise<void> {
    const { board } = this;
    Atomics.store(board.phase, 2, variant);
    // A browser starts a worker only if the event loop of its parent turns.
    const starting = Atomics.load(board.started, 0) < this.stops.length;
    if (starting && performance.now() > this.lastYield + PATIENCE_MS / 5) await this.turnEventLoop();
    for (let phase = from; phase < end; phase++) {
      const first = this.firstJobs[phase];
      const size = this.firstJobs[phase + 1] - first;
      if (this.failure) throw this.failure;
      Atomics.store(board.unfinished, 0, size);
      Atomics.store(board.phase, 0, first);
      Atomics.store(board.phase, 1, size);
      for (let job = first; job < first + size; job++) Atomics.store(board.open, job, 1);
      if (board.threads > 1) this.announce((board.epoch[0] + 1) & 0x3fffffff);
      takeJobs(board, this.kernels, 0);
      while (!this.awaitWorkers()) await this.turnEventLoop();
    }
  }

  dispose(): void {
    this.failure ??= new RunError('The run has been disposed of.');
    this.announce(-1);
    for (const stop of this.stops.splice(0)) stop();
  }

  private async turnEventLoop(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.lastYield = performance.now();
    if (this.failure) throw this.failure;
  }

  private announce(epoch: number): void {
    Atomics.store(this.board.epoch, 0, epoch);
    Atomics.notify(this.board.epoch, 0);
  }

  /** Whether the phase ends within the coordinator's patience. */
  private awaitWorkers(): boolean {
    const { unfinished, spins } = this.board;
    for (let spin = 0; spin < spins; spin++) if (Atomics.load(unfinished, 0) === 0) return true;
    const deadline = performance.now() + PATIENCE_MS;
    do {
      const left = Atomics.load(unfinished, 0);
      if (left === 0) return true;
      if (MAY_SLEEP) Atomics.wait(unfinished, 0, left, PATIENCE_MS);
    } while (performance.now() < deadline);
    return false;
  }

  private fail(reason: string): void {
    this.failure ??= new RunError(`A worker thread has died: ${reason}. Try again, or use one thread.`);
    this.dispose();
  }
}
