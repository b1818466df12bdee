// A kernel is compiled several times over, each time for a case in which part of its work is known to vanish.

import type { Pass, Program } from '../../methods/muscl/program.ts';
import type { KernelSource } from '../compiler/compile.ts';

/** Below these sizes, compiling more variants takes longer than they save. */
const FEWEST_CELLS_FOR_INTERIOR = 10_000;
const FEWEST_CELLS_FOR_KNOWN_COPIES = 65_536;

export const REFRESH_KERNEL = 0;

/** The number of the kernel to run when copy 0 holds the start of the step. That for copy 1 follows it. */
export function kernelNumber(pass: number, isFirstStage: boolean, isInterior: boolean): number {
  return 1 + 8 * pass + 4 * Number(isFirstStage) + 2 * Number(isInterior);
}

export function kernelVariants({ refresh, passes, layout }: Program): KernelSource[] {
  // Only in a kernel as short as a scalar's does the arithmetic on addresses count.
  const knowsCopies = layout.valueWords === 1 && layout.cells >= FEWEST_CELLS_FOR_KNOWN_COPIES;
  const inInterior = ({ kernel }: Pass, isFirstStage: boolean, start: number): KernelSource => {
    const copies = { 'stage.start': start, 'stage.latest': isFirstStage ? start : 1 - start };
    return { kernel, count: 0, constants: { NEAR_BOUNDARY: 0, ...(knowsCopies && copies) } };
  };
  const sources: KernelSource[] = [refresh];
  for (const [index, pass] of passes.entries()) {
    const hasInterior = layout.cells >= (pass.kernel === 'findRange' ? Infinity : FEWEST_CELLS_FOR_INTERIOR);
    for (const isFirstStage of [false, true]) {
      for (const start of [0, 1]) {
        sources[kernelNumber(index, isFirstStage, false) + start] = pass;
        sources[kernelNumber(index, isFirstStage, true) + start] = hasInterior
          ? inInterior(pass, isFirstStage, start)
          : pass;
      }
    }
  }
  return sources;
}
