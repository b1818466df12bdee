// The order in which one step's kernels run, and how threads share them.
//
// A large mesh does not fit in cache, so a step does not sweep it kernel by kernel. It takes a block of tiles through
// all its kernels, leaving out the tiles that need something from a later block, which takes them along in turn.
// Each thread does so in its own part of the mesh; the interfaces between parts follow, kernel by kernel.
// Every invocation sees the same inputs in any such order, so results do not depend on it.

import { isLoop, type Task } from '../lowering.ts';
import { aligned, type Kernel } from '../method.ts';
import type { Program } from '../program.ts';
import { Hazards, INTERFACE, type Partition } from './hazards.ts';
import type { Call, Job, Phase } from './pool.ts';
import { Tiling } from './tiles.ts';
import { kernelNumber } from './variants.ts';

/** Calls are short, because an engine can switch to optimised code only between them. */
const LONGEST_CALL = 8192;
/** More than the inner caches hold, but smaller blocks leave too much to later ones. */
const BLOCK_BYTES = 2 ** 21;
/** Smaller parts would be mostly interface. */
const SMALLEST_PART = 2 ** 15;
/** With several parts each, a fast thread can relieve a slow one. */
const LARGEST_PART = 2 ** 19;
/** A kernel that runs alone is shared among threads from this many invocations. */
const SMALLEST_SHARED = 2048;

/** Some of a plan's phases in a row, or a loop over more of the same. */
export type Passage = { first: number; end: number } | { body: Passage[]; done: string; most: number };

/** A task, and the address of the `Stage` that it runs with. */
type Staged = [task: Task, stage: number];

export class Plan {
  readonly phases: Phase[] = [];
  readonly step: Passage[];
  private readonly program: Program;
  private readonly tiling: Tiling;
  private readonly firstStage: number;
  private readonly threads: number;

  /** `stages` are the addresses of the stages' uniforms. */
  constructor(program: Program, stages: number[], threads: number) {
    this.program = program;
    this.tiling = new Tiling(program);
    this.firstStage = stages[0];
    this.threads = threads;
    this.step = this.arrange(stages.flatMap((stage) => program.tasks.map((task): Staged => [task, stage])));
  }

  /** Work is reordered only between one loop and the next. */
  private arrange(tasks: Staged[]): Passage[] {
    const at = tasks.findIndex(([task]) => isLoop(task));
    const first = this.phases.length;
    this.phases.push(...this.inPhases(tasks.slice(0, at < 0 ? undefined : at) as [Kernel, number][]));
    const straight = { first, end: this.phases.length };
    const [loop, stage] = tasks[at] ?? [];
    if (!loop || !isLoop(loop)) return [straight];
    const body = this.arrange(loop.body.map((task): Staged => [task, stage]));
    return [straight, { ...loop, body }, ...this.arrange(tasks.slice(at + 1))];
  }

  private inPhases(kernels: [Kernel, number][]): Phase[] {
    const phases: Phase[] = [];
    for (let first = 0, end = 0; first < kernels.length; first = end) {
      const { runsAlone } = kernels[first][0];
      while (end < kernels.length && kernels[end][0].runsAlone === runsAlone) end++;
      const stretch = kernels.slice(first, end);
      phases.push(...(runsAlone ? this.oneByOne(stretch) : this.inBlocks(stretch)));
    }
    return phases;
  }

  /** Small kernels in a row make one job, so that no thread waits between them. */
  private oneByOne(kernels: [Kernel, number][]): Phase[] {
    const { program, threads } = this;
    const phases: Phase[] = [];
    for (const [kernel, stage] of kernels) {
      const count = program.countOf(kernel);
      const number = kernelNumber(program.kernels.indexOf(kernel), stage === this.firstStage, false);
      const shares = count < SMALLEST_SHARED ? 1 : threads;
      const jobs = Array.from({ length: shares }, (_, share) => {
        const [begin, end] = [share, share + 1].map((cut) =>
          Math.min(count, aligned((cut * count) / shares)),
        );
        const job: Job = [];
        for (let at = begin; at < end; at += LONGEST_CALL)
          job.push([number, at, Math.min(end, at + LONGEST_CALL), stage]);
        return job;
      });
      const last = phases.at(-1);
      if (shares === 1 && last?.length === 1) last[0].push(...jobs[0]);
      else phases.push(jobs);
    }
    return phases;
  }

  private inBlocks(kernels: [Kernel, number][]): Phase[] {
    const { program, tiling, threads } = this;
    const { parts, blocksInPart } = this.partition;
    const hazards = new Hazards(program, tiling, { parts, blocksInPart });
    const blocks = Array.from({ length: parts * blocksInPart }, (): Job => []);
    const interfaces = kernels.map(([kernel, stage]): Phase => {
      const [size, count, common] = [
        tiling.sizeOf(kernel.over),
        program.countOf(kernel),
        tiling.commonTiles(kernel),
      ];
      const blockOf = hazards.place(kernel);
      const waiting = blockOf.reduce((sum, block) => sum + Number(block === INTERFACE), 0);
      const shares = Math.min(waiting, threads * Math.ceil((waiting * size) / (threads * LONGEST_CALL)));
      const phase = Array.from({ length: shares }, (): Job => []);
      const index = program.kernels.indexOf(kernel);
      let placed = 0;
      blockOf.forEach((block, tile) => {
        const job = block === INTERFACE ? phase[Math.floor((placed++ * shares) / waiting)] : blocks[block];
        const number = kernelNumber(index, stage === this.firstStage, common[tile] === 1);
        append(job, [number, tile * size, Math.min(count, (tile + 1) * size), stage]);
      });
      return phase;
    });
    const jobs = Array.from({ length: parts }, (_, part) =>
      blocks.slice(part * blocksInPart, (part + 1) * blocksInPart).flat(),
    );
    return [jobs.filter((job) => job.length > 0), ...interfaces].filter((phase) => phase.length > 0);
  }

  private get partition(): Partition {
    const { program, threads } = this;
    const share = program.extent.size / threads;
    const perThread = share < SMALLEST_PART ? 0 : Math.ceil(share / LARGEST_PART);
    const parts = threads === 1 ? 1 : threads * perThread;
    const bytes = Object.values(program.storage).reduce((sum, { words }) => sum + 4 * words, 0);
    return { parts, blocksInPart: parts && Math.ceil(bytes / parts / BLOCK_BYTES) };
  }
}

/** Adds a call to a job, as part of the last one if it carries on from it. */
export function append(job: Job, call: Call): void {
  const last = job.at(-1);
  const [kernel, begin, end, stage] = call;
  if (last?.[0] === kernel && last[2] === begin && last[3] === stage && end - last[1] <= LONGEST_CALL)
    last[2] = end;
  else job.push(call);
}
