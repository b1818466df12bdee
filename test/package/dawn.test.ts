import { expect, test, vi } from 'vitest';
import { nodeGpu } from '../../src/node/webgpu.ts';

vi.mock('webgpu', () => {
  throw new Error("libc.so.6: version `GLIBC_2.34' not found");
});

test('when Dawn does not load, the message gives the cause', async () => {
  await expect(nodeGpu()).rejects.toThrow(/is installed, but did not load: .*GLIBC_2.34.*docs\/install.md/);
});
