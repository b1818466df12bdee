import { RunError } from '../../errors.ts';
import { BUFFERS, type Program } from '../kernels/program.ts';

/** What every device offers without being asked. */
const DEFAULT_BINDING_BYTES = 2 ** 27;

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`;

function largestBindingBytes({ buffers }: Program): number {
  return 4 * Math.max(...BUFFERS.map((name) => buffers[name].words));
}

/** Refuses a program that does not fit within these limits, and says what would. */
export function checkLimits(program: Program, limits: GPUSupportedLimits, adapterName: string): void {
  const need = largestBindingBytes(program);
  const have = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);
  if (need <= have) return;
  const { cells } = program.layout;
  const fitting = Math.floor((0.99 * cells * have) / need);
  throw new RunError(
    `A limit of ${adapterName} is too low: ${cells.toLocaleString('en')} cells need a buffer of ${mebibytes(need)}, ` +
      `and maxStorageBufferBindingSize allows ${mebibytes(have)}. About ${fitting.toLocaleString('en')} cells would fit. ` +
      'Use a smaller mesh, or the simd back end.',
  );
}

/** The limits to ask an adapter for: the defaults if they will do, else all that it has. */
export function limitsFor(program: Program, { limits }: GPUAdapter): Record<string, number> {
  if (largestBindingBytes(program) <= DEFAULT_BINDING_BYTES) return {};
  return {
    maxStorageBufferBindingSize: limits.maxStorageBufferBindingSize,
    maxBufferSize: limits.maxBufferSize,
  };
}
