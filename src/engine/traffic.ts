import { kernelsIn } from './lowering.ts';
import type { Kernel } from './method.ts';
import type { Program } from './program.ts';

/**
 * The bytes that a stage moves, if every kernel goes once through all that it uses and every loop runs once. A kernel
 * that advances a staged field reads one copy and writes one, and after the first stage also reads the start of the step.
 */
export function bytesPerStage(program: Program): number {
  const stages = program.method.stepping.stages.length;
  const wordsMoved = ({ reads, writes }: Kernel, name: string): number => {
    const { words } = program.storage[name];
    if (!program.fields[name]?.isStaged) return words;
    const advances = [reads, writes].every((accesses) => accesses.some(({ field }) => field === name));
    return (words / 2) * (advances ? 2 + (stages - 1) / stages : 1);
  };
  const kernels = [...kernelsIn(program.tasks), ...program.closing];
  const words = kernels.flatMap((kernel) =>
    program.storageUsedBy(kernel.entry).map((name) => wordsMoved(kernel, name)),
  );
  return 4 * words.reduce((sum, count) => sum + count, 0);
}
