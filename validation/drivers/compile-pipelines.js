// Makes a pipeline of each kernel in a JSON file, with whatever WebGPU the runtime has: Deno's, whose compiler is
// naga, or Dawn in Node, which then prints the SPIR-V that it hands to a Vulkan driver.
import { readFileSync } from 'node:fs';
import process from 'node:process';

const gpu = globalThis.Deno
  ? navigator.gpu
  : (await import('webgpu')).create(['enable-dawn-features=dump_shaders']);
const device = await (await gpu.requestAdapter()).requestDevice();
for (const { name, code, entryPoints } of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  for (const entryPoint of entryPoints)
    device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint } });
  const error = await device.popErrorScope();
  if (error) console.error(`${name}: ${error.message}`);
  if (error) process.exitCode = 1;
}
device.destroy();
// Dawn crashes if its instance is collected before its device.
globalThis.keptGpu = gpu;
