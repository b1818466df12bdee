import { expect, test } from 'vitest';
import { Bindings } from '../../src/engine/gpu/bindings.ts';
import { openAdapter } from '../../src/engine/gpu/device.ts';
import { checkLimits } from '../../src/engine/gpu/limits.ts';
import { Program } from '../../src/engine/program.ts';
import { bytesPerStage } from '../../src/engine/traffic.ts';
import { gpuBackend, methodFor } from '../../src/methods/kernel-backend.ts';
import { nodeGpu, requestDevice } from '../../src/node/webgpu.ts';
import { createBackend } from '../../src/run/choose-backend.ts';
import { Run } from '../../src/run/run.ts';
import { coarse, EXPLICIT_CASES, prepare, start } from '../support/runs.ts';

const programOf = async (name, options) => new Program(methodFor((await prepare(name, options)).problem));

test('no WebGPU and no adapter each get their own message, and gpu never falls back', async () => {
  const { problem } = await prepare('bump', { n: 4 });
  const on = (gpu) => createBackend(problem, { backend: 'gpu' }, { gpu: async () => gpu });
  await expect(on(undefined)).rejects.toThrow(/WebGPU is not available/);
  await expect(on({ requestAdapter: async () => null })).rejects.toThrow(/no .*adapter/i);
});

test('a limit that is too low is named, with a size that does fit', async () => {
  const limits = { maxStorageBufferBindingSize: 2 ** 20, maxBufferSize: 2 ** 28 };
  const check = async (n) => {
    const program = await programOf('cylinder', { n });
    checkLimits(program, new Bindings(program), limits, 'this adapter');
  };
  const { message } = await check(150).catch((error) => error);
  expect(message).toMatch(
    /90,000 cells need a buffer of 3 MiB, and maxStorageBufferBindingSize allows 1 MiB/,
  );
  const fitting = Number(/About ([\d,]+) cells/.exec(message)[1].replace(',', ''));
  await check(Math.floor(Math.sqrt(fitting / 4)));
  await expect(check(Math.ceil(Math.sqrt((1.05 * fitting) / 4)))).rejects.toThrow(/too low/);
});

test('a lost device stops the run with its own message', async () => {
  const setup = await prepare('bump', { n: 4 });
  const device = await requestDevice();
  const run = await Run.start(setup, () =>
    gpuBackend(setup.problem, { device, name: 'test', software: true }),
  );
  await run.advance({ steps: 2 });
  device.destroy();
  await expect(run.advance()).rejects.toThrow(/device was lost/);
  expect(run.steps).toBe(2);
});

test.each([
  ['bump', 'a fixed step'],
  ['swirl', 'an adaptive step'],
])('%s, with %s, is not read back after each step', async (name) => {
  const run = await start(name, { backend: 'gpu', n: 8, change: { output: {} } });
  const { connection } = run.backend.engine;
  const download = connection.download.bind(connection);
  let downloads = 0;
  connection.download = (slices) => {
    downloads++;
    return download(slices);
  };
  while (!run.finished) await run.takeBatch(run.setup.schedule.end, 128);
  expect(run.steps).toBeGreaterThan(8 * downloads);
  run.dispose();
});

test.each([
  ['multislope-van-leer-q', 100],
  ['bounded', 140],
])('%s moves at most %i bytes a cell-stage, in at most three dispatches', async (scheme, most) => {
  const program = await programOf('cylinder', { scheme, n: 250 });
  expect(bytesPerStage(program) / program.extent.size).toBeLessThanOrEqual(most);
  expect(program.kernels.length).toBeLessThanOrEqual(3);
});

test.each(EXPLICIT_CASES)('%s keeps within the default limits up to two million cells', async (name) => {
  const program = await programOf(name, await coarse(name));
  const bindings = new Bindings(program);
  for (const { uses } of bindings.launches) expect(bindings.buffersOf(uses).length).toBeLessThanOrEqual(8);
  const { STRIDE, EDGE_STRIDE } = program.method.sizes;
  const planes =
    Math.max(...bindings.buffers.map((_, buffer) => bindings.wordsIn(buffer))) / (STRIDE + EDGE_STRIDE);
  expect(4 * planes * 2e6).toBeLessThanOrEqual(2 ** 27);
});

test.each(['vortex-street', 'cavity', 'corridor'])(
  '%s keeps within the default limits up to 400,000 cells',
  async (name) => {
    const program = await programOf(name, { n: 48 });
    const bindings = new Bindings(program);
    for (const { uses } of bindings.launches) expect(bindings.buffersOf(uses).length).toBeLessThanOrEqual(8);
    const words = Math.max(...bindings.buffers.map((_, buffer) => bindings.wordsIn(buffer)));
    expect(((4 * words) / program.extent.size) * 4e5).toBeLessThanOrEqual(2 ** 27);
  },
);

test.each([
  ['requestDevice', /out of order/],
  ['createShaderModule', /out of order/],
  ['createComputePipelineAsync', /driver has failed \(out of order\)/],
  ['popErrorScope', /driver has failed \(out of order\)/],
  ['createCommandEncoder', /out of order/],
])('when a hardware GPU fails in %s, auto goes on with simd and says why', async (call, reason) => {
  const setup = await prepare('bump', { n: 4 });
  const { adapter } = await openAdapter(await nodeGpu());
  const error = Object.assign(
    new Error('out of order'),
    call.includes('Pipeline') && { name: 'GPUPipelineError' },
  );
  const fail = () => {
    throw error;
  };
  async function requestFaultyDevice(descriptor) {
    const device = await adapter.requestDevice(descriptor);
    expect(device.limits.maxStorageBuffersPerShaderStage).toBe(
      adapter.limits.maxStorageBuffersPerShaderStage,
    );
    const [push, pop, filters] = [device.pushErrorScope.bind(device), device.popErrorScope.bind(device), []];
    const internalError = {
      pushErrorScope: (filter) => push(filters[filters.push(filter) - 1]),
      popErrorScope: () => (filters.pop() === 'internal' ? pop().then(() => error) : pop()),
    };
    return Object.assign(device, call === 'popErrorScope' ? internalError : { [call]: fail });
  }
  const hardware = {
    info: { description: 'a card' },
    limits: adapter.limits,
    requestDevice: call === 'requestDevice' ? fail : requestFaultyDevice,
  };
  const platform = { gpu: async () => ({ requestAdapter: async () => hardware }) };
  const run = await Run.start(setup, () => createBackend(setup.problem, {}, platform));
  await run.advance({ steps: 2 });
  expect(run.backend.name).toBe('simd');
  expect(run.notes.join()).toMatch(reason);
});
