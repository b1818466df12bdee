import { createRequire } from 'node:module';

/**
 * Before version 12, V8 gives long functions a hasty register allocator, and our longest kernels then run up to four
 * times more slowly. Later versions have no such allocator, and no such flag.
 */
export function allocateRegistersWell(): void {
  if (Number.parseInt(process.versions.v8, 10) >= 12) return;
  const { setFlagsFromString }: typeof import('node:v8') = createRequire(import.meta.url)('node:v8');
  setFlagsFromString('--no-turbo-use-mid-tier-regalloc-for-huge-functions');
}
