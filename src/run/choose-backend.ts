import { findAdapter, openAdapter } from '../engine/gpu/device.ts';
import { InputError, suggest } from '../errors.ts';
import { BACKENDS, type Backend, type BackendName, type Platform, type Problem } from '../methods/backend.ts';
import { gpuBackend, simdBackend } from '../methods/kernel-backend.ts';
import { ReferenceBackend } from '../methods/reference-backend.ts';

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
    return gpuBackend(problem, await openAdapter(await platform.gpu({ software: true })));
  if (backend === 'reference') return new ReferenceBackend(problem);
  let note: string | undefined;
  try {
    const gpu = backend === 'auto' ? await platform.gpu({ software: false }) : undefined;
    const found = gpu && (await findAdapter(gpu));
    if (found && !found.software) return await tried(await gpuBackend(problem, found));
  } catch (error) {
    if (error instanceof InputError) throw error;
    note = fallbackNote(error);
  }
  return Object.assign(await simdBackend(problem, { wanted: options.threads, threads: platform.threads }), {
    note,
  });
}

export function fallbackNote(error: unknown): string {
  return `The run is on simd, because the GPU could not be set up: ${(error as Error).message}`;
}

/** Some drivers fail only when they first run a kernel. What it computes here, from zeros, is of no interest. */
async function tried(backend: Backend): Promise<Backend> {
  try {
    await backend.advance({ time: 0, dt: 0, count: 0, steps: 1, stop: 0 });
    return backend;
  } catch (error) {
    backend.dispose();
    throw error;
  }
}
