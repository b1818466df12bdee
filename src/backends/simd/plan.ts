// The order in which one step's kernels run, and how threads share them.

import { aligned } from '../kernels/layout.ts';
import type { Program } from '../kernels/program.ts';
import type { Job, Phase } from './pool.ts';

/** Calls are short, because an engine can switch to optimised code only between them. */
const LONGEST_CALL = 16384;

/** `stages` are the addresses of the stages' uniforms. Kernels are numbered as the program's passes. */
export function planStep({ passes }: Program, stages: number[], threads: number): Phase[] {
  const phases = stages.flatMap((stage) =>
    passes.map(({ count }, kernel) => {
      const length = aligned(count / (threads * Math.ceil(count / (threads * LONGEST_CALL))));
      const jobs: Job[] = [];
      for (let begin = 0; begin < count; begin += length)
        jobs.push([[kernel, begin, Math.min(count, begin + length), stage]]);
      return jobs;
    }),
  );
  return threads > 1 ? phases : [[phases.flat(2)]];
}
