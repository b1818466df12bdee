import { RunError } from '../../errors.ts';
import type { Program } from '../program.ts';
import type { Bindings } from './bindings.ts';

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`;

/** Refuses a program that does not fit within these limits, and says what would. */
export function checkLimits(
  program: Program,
  bindings: Bindings,
  limits: GPUSupportedLimits,
  adapterName: string,
): void {
  const bound = Math.max(...bindings.launches.map(({ uses }) => bindings.buffersOf(uses).length));
  if (bound > limits.maxStorageBuffersPerShaderStage) {
    throw new RunError(
      `A limit of ${adapterName} is too low: a kernel needs ${bound} storage buffers, and ` +
        `maxStorageBuffersPerShaderStage allows ${limits.maxStorageBuffersPerShaderStage}. Use the simd back end.`,
    );
  }
  const need = 4 * Math.max(...bindings.buffers.map((_, buffer) => bindings.wordsIn(buffer)));
  const have = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);
  if (need <= have) return;
  const { name, size } = program.extent;
  const fitting = Math.floor((0.99 * size * have) / need);
  throw new RunError(
    `A limit of ${adapterName} is too low: ${size.toLocaleString('en')} ${name} need a buffer of ${mebibytes(need)}, ` +
      `and maxStorageBufferBindingSize allows ${mebibytes(have)}. About ${fitting.toLocaleString('en')} ${name} would fit. ` +
      'Use a smaller mesh, or the simd back end.',
  );
}

/** The limits to ask an adapter for. A device gets no more than the defaults unless it asks. */
export function limitsFor({ limits }: GPUAdapter): Record<string, number> {
  const { maxStorageBufferBindingSize, maxBufferSize, maxStorageBuffersPerShaderStage } = limits;
  return { maxStorageBufferBindingSize, maxBufferSize, maxStorageBuffersPerShaderStage };
}
