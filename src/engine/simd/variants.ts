// A kernel is compiled several times over, each time for a case in which part of its work is known to vanish.

import type { KernelSource } from '../compiler/compile.ts';
import type { Kernel } from '../method.ts';
import type { Program } from '../program.ts';

/** Below these sizes, compiling more variants takes longer than they save. */
const SMALLEST_FOR_COMMON_CASE = 10_000;
const SMALLEST_FOR_KNOWN_COPIES = 65_536;

/** The number of the variant to run when copy 0 holds the start of the step. That for copy 1 follows it. */
export function kernelNumber(kernel: number, isFirstStage: boolean, isCommon: boolean): number {
  return 8 * kernel + 4 * Number(isFirstStage) + 2 * Number(isCommon);
}

/** The variants of a stage's kernels, and then the kernels of `refresh`. */
export function kernelVariants(program: Program): KernelSource[] {
  const plain = (kernel: Kernel): KernelSource => ({
    kernel: kernel.entry,
    count: program.countOf(kernel),
    isRare: kernel.commonCase !== undefined,
  });
  // Only in a kernel as short as a scalar's does the arithmetic on addresses count.
  const isNarrow = !program.method.local && Object.values(program.fields).every(({ width }) => width === 1);
  const isOneStage = program.slots.length === 1;
  const common = (kernel: Kernel, isFirstStage: boolean, start: number): KernelSource => {
    const count = program.countOf(kernel);
    if (!kernel.commonCase || count < SMALLEST_FOR_COMMON_CASE) return plain(kernel);
    const copies = { 'stage.start': start, 'stage.latest': isFirstStage || isOneStage ? start : 1 - start };
    const constants = {
      ...kernel.commonCase.constants,
      ...(isNarrow && count >= SMALLEST_FOR_KNOWN_COPIES && copies),
    };
    return { kernel: kernel.entry, count: 0, constants };
  };
  const sources: KernelSource[] = [];
  for (const [index, kernel] of program.kernels.entries()) {
    for (const isFirstStage of [false, true]) {
      for (const start of [0, 1]) {
        sources[kernelNumber(index, isFirstStage, false) + start] = plain(kernel);
        sources[kernelNumber(index, isFirstStage, true) + start] = common(kernel, isFirstStage, start);
      }
    }
  }
  return [...sources, ...program.method.refresh.map(plain)];
}
