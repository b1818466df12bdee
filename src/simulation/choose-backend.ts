import {
  BACKENDS,
  type Backend,
  type BackendName,
  type Platform,
  type Problem,
} from '../backends/backend.ts';
import { openAdapter } from '../backends/gpu/device.ts';
import { GpuBackend } from '../backends/gpu/gpu.ts';
import { ReferenceBackend } from '../backends/reference/reference.ts';
import { SimdBackend } from '../backends/simd/simd.ts';
import { InputError, suggest } from '../errors.ts';

export interface BackendOptions {
  /** `auto` takes a hardware GPU, else `simd`. `gpu` takes any adapter, and never falls back. */
  backend?: BackendName | 'auto';
  /** For `simd`; by default, as many as the machine and the mesh can use. */
  threads?: number;
}

export async function createBackend(
  problem: Problem,
  options: BackendOptions,
  platform: Platform,
): Promise<Backend> {
  const { backend = 'auto' } = options;
  const names = ['auto', ...BACKENDS];
  if (!names.includes(backend))
    throw new InputError(`There is no back end "${backend}". ${suggest(backend, names)}`);
  if (backend === 'gpu')
    return GpuBackend.create(problem, await openAdapter(await platform.gpu({ software: true })));
  if (backend === 'auto') {
    const found = await openAdapter(await platform.gpu({ software: false })).catch(() => undefined);
    if (found && !found.software) return GpuBackend.create(problem, found);
  }
  if (backend === 'reference') return new ReferenceBackend(problem);
  return SimdBackend.create(problem, options.threads, platform.threads);
}
