import { webThreads } from '../engine/simd/threads.ts';
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import type { Platform } from '../methods/backend.ts';

export const browserPlatform: Platform = {
  gpu: async () => globalThis.navigator?.gpu,
  threads: webThreads(),
};

export const fetchFile: ReadFile = async (path) => {
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok)
    throw new InputError(`${path}: this could not be fetched. Check the path, or pass "readFile".`);
  return new Uint8Array(await response.arrayBuffer());
};
