import { MARGIN_BYTES } from '../../src/engine/compiler/address.ts';
import { compileShaders } from '../../src/engine/compiler/compile.ts';
import { runShader } from '../support/gpu.ts';

/** Runs `fn kernel(index: u32)` on `count` invocations, with the named arrays as buffers, and returns their new contents. */
export function runOnSimd(text, buffers, count, firstAddress = MARGIN_BYTES, arithmetic = undefined) {
  const addresses = {};
  let end = firstAddress;
  for (const [name, array] of Object.entries(buffers)) {
    addresses[name] = end;
    end += array.byteLength;
  }
  const memory = new WebAssembly.Memory({ initial: Math.ceil((end + MARGIN_BYTES) / 65536) });
  const views = Object.entries(buffers).map(([name, array]) => {
    const view = new array.constructor(memory.buffer, addresses[name], array.length);
    view.set(array);
    return [name, view];
  });
  const bytes = compileShaders([{ name: 'test.wgsl', text }], {
    kernels: [{ kernel: 'kernel', count }],
    addresses,
    shared: false,
    arithmetic,
  });
  new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } }).exports[0](0, count, 0);
  return Object.fromEntries(views.map(([name, view]) => [name, view.slice()]));
}

/** The same on a WebGPU adapter. Buffer i must be declared at `@binding(i)`. */
export async function runOnGpu(text, buffers, count) {
  const names = Object.keys(buffers);
  const main = `@compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
    ${names.map((name) => `_ = &${name};`).join(' ')}
    if (id.x < ${count}u) { kernel(id.x); }
  }`;
  const results = await runShader(`${text}\n${main}`, Object.values(buffers), Math.ceil(count / 64));
  return Object.fromEntries(names.map((name, index) => [name, results[index]]));
}
