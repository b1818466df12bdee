import { once } from 'node:events';
import { createServer } from 'node:http';
import { decode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openAdapter } from '../../src/engine/gpu/device.ts';
import { nodeGpu } from '../../src/node/webgpu.ts';
import { launchBrowser } from '../support/browser.ts';
import { runShader } from '../support/gpu.ts';

const SQUARE = `
  @group(0) @binding(0) var<storage, read_write> values: array<f32>;
  @compute @workgroup_size(4) fn main(@builtin(global_invocation_id) id: vec3u) { values[id.x] *= values[id.x]; }`;

describe('WebGPU in Node', () => {
  test('computes with nothing set up by the user', async () => {
    const [squares] = await runShader(SQUARE, [Float32Array.of(1, 2, 3, 4)]);
    expect([...squares]).toEqual([1, 4, 9, 16]);
  });

  test('offers a software adapter only when one is allowed', async () => {
    const { software, name } = await openAdapter(await nodeGpu());
    expect((await nodeGpu({ software: false })) === undefined).toBe(software);
    if (software) expect(name).toMatch(/swiftshader|basic/i);
  });

  test('tells a missing WebGPU from a missing adapter', async () => {
    await expect(openAdapter(undefined)).rejects.toThrow(/WebGPU is not available.*npm install webgpu/);
    await expect(openAdapter({ requestAdapter: async () => null })).rejects.toThrow(/found no adapter/);
  });
});

describe('the test browser', () => {
  const html = '<!doctype html><canvas width="8" height="8"></canvas><p>Trislope</p>';
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => server.close());

  async function openPage(options, onTestFinished) {
    const browser = await launchBrowser(options);
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return page;
  }

  test('presents WebGPU and draws text', async ({ onTestFinished }) => {
    const page = await openPage({ webgpu: true }, onTestFinished);
    await page.evaluate(async () => {
      const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      const context = document.querySelector('canvas').getContext('webgpu');
      context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
      const view = context.getCurrentTexture().createView();
      const encoder = device.createCommandEncoder();
      const colorAttachments = [{ view, loadOp: 'clear', clearValue: [1, 0, 0, 1], storeOp: 'store' }];
      encoder.beginRenderPass({ colorAttachments }).end();
      device.queue.submit([encoder.finish()]);
      await device.queue.onSubmittedWorkDone();
    });
    const pixels = async (selector) => decode(await page.locator(selector).screenshot()).data;
    expect([...(await pixels('canvas')).slice(0, 3)]).toEqual([255, 0, 0]);
    expect((await pixels('p')).filter((level) => level < 128).length).toBeGreaterThan(100);
  });

  test('can be started without WebGPU', async ({ onTestFinished }) => {
    const page = await openPage({ webgpu: false }, onTestFinished);
    expect(await page.evaluate(async () => Boolean(await navigator.gpu?.requestAdapter()))).toBe(false);
  });
});
