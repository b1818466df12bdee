// How fast each device copies memory, in bytes read plus bytes written a second.

import { MARGIN_BYTES } from '../../engine/compiler/address.ts';
import { compileShaders } from '../../engine/compiler/compile.ts';
import { PAGE_BYTES } from '../../engine/compiler/wasm.ts';
import { Connection, USAGE } from '../../engine/gpu/connection.ts';
import { openAdapter } from '../../engine/gpu/device.ts';
import { type Job, Pool } from '../../engine/simd/pool.ts';
import type { Platform } from '../../methods/backend.ts';
import { shader } from '../../shaders.ts';

/** The largest binding that every adapter allows, and with its copy more than caches hold. */
const BYTES = 2 ** 27;

/** The best of several rounds, each of which copies often enough to last a while. */
async function fastestCopy(copy: (times: number) => Promise<unknown>, seconds: number): Promise<number> {
  await copy(1);
  const deadline = performance.now() + 1000 * seconds;
  let [fastest, times] = [0, 1];
  do {
    const began = performance.now();
    await copy(times);
    const elapsed = (performance.now() - began) / 1000;
    fastest = Math.max(fastest, (2 * BYTES * times) / elapsed);
    if (elapsed < 0.05) times *= 2;
  } while (performance.now() < deadline);
  return fastest;
}

export async function gpuBandwidth(platform: Platform, seconds: number): Promise<number> {
  const { adapter } = await openAdapter(await platform.gpu({ software: true }));
  const device = await adapter.requestDevice();
  const connection = new Connection(device);
  const measure = async (): Promise<number> => {
    const module = await connection.compile([shader('bench/copy')]);
    const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
    const buffers = ['original', 'copy'].map((name) => connection.buffer(name, BYTES / 4, USAGE.storage));
    // Some GPUs compress zeros.
    connection.upload(
      buffers[0],
      0,
      new Uint32Array(BYTES / 4).map((_, word) => Math.imul(word, 0x9e3779b9) >>> 2),
    );
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const bindings = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    return fastestCopy((times) => {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      for (let turn = 0; turn < times; turn++) pass.dispatchWorkgroups(BYTES / 16 / 256);
      pass.end();
      device.queue.submit([encoder.finish()]);
      return connection.download([{ buffer: buffers[1], firstWord: 0, words: 1 }]);
    }, seconds);
  };
  return connection.guarded(measure).finally(() => device.destroy());
}

export async function simdBandwidth(platform: Platform, threads: number, seconds: number): Promise<number> {
  const [count, jobs, shared] = [BYTES / 4, 256, threads > 1];
  const bytes = compileShaders([shader('bench/copy-words')], {
    kernels: [{ kernel: 'copyWord', count }],
    addresses: { original: MARGIN_BYTES, copy: 2 * MARGIN_BYTES + BYTES },
    shared,
  });
  const pages = (2 * BYTES) / PAGE_BYTES + 1;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  // Pages that were never written would all be the same page of zeros.
  new Uint8Array(memory.buffer).fill(1);
  const phase = Array.from(
    { length: jobs },
    (_, job): Job => [[0, (job * count) / jobs, ((job + 1) * count) / jobs, 0]],
  );
  const compiled = await WebAssembly.instantiate(bytes, { env: { memory } });
  const pool = new Pool({ ...compiled, memory }, [phase], threads, platform.threads);
  const copy = async (times: number): Promise<void> => {
    for (let turn = 0; turn < times; turn++) await pool.run();
  };
  return fastestCopy(copy, seconds).finally(() => pool.dispose());
}
