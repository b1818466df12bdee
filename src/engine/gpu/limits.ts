import { RunError } from '../../errors.ts';
import { buffersUsedBy } from '../../methods/muscl/bindings.ts';
import { BUFFERS, type Program } from '../../methods/muscl/program.ts';

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`;

function largestBindingBytes({ buffers }: Program): number {
  return 4 * Math.max(...BUFFERS.map((name) => buffers[name].words));
}

/** Refuses a program that does not fit within these limits, and says what would. */
export function checkLimits(program: Program, limits: GPUSupportedLimits, adapterName: string): void {
  const bound = Math.max(...program.passes.map(({ kernel }) => buffersUsedBy(program.files, kernel).length));
  if (bound > limits.maxStorageBuffersPerShaderStage) {
    throw new RunError(
      `A limit of ${adapterName} is too low: a kernel needs ${bound} storage buffers, and ` +
        `maxStorageBuffersPerShaderStage allows ${limits.maxStorageBuffersPerShaderStage}. Use the simd back end.`,
    );
  }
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

/** The limits to ask an adapter for. A device gets no more than the defaults unless it asks. */
export function limitsFor({ limits }: GPUAdapter): Record<string, number> {
  const { maxStorageBufferBindingSize, maxBufferSize, maxStorageBuffersPerShaderStage } = limits;
  return { maxStorageBufferBindingSize, maxBufferSize, maxStorageBuffersPerShaderStage };
}
