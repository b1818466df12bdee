import { RunError } from '../../errors.ts';

export interface OpenAdapter {
  adapter: GPUAdapter;
  /** What the driver calls itself, for reports. */
  name: string;
  /** Whether the shaders run on the CPU, in a driver such as SwiftShader. */
  software: boolean;
}

const SOFTWARE_DRIVERS = /swiftshader|llvmpipe|lavapipe|basic[ -]render/i;

/** The fastest adapter that `gpu` offers. An adapter gives one device, so call this once for each. */
export async function openAdapter(gpu: GPU | undefined): Promise<OpenAdapter> {
  if (!gpu) {
    throw new RunError(
      'WebGPU is not available here. In Node, install it with "npm install webgpu"; in a browser, open the ' +
        'page over HTTPS or on localhost in one that supports WebGPU. The "simd" back end needs neither.',
    );
  }
  const found = await findAdapter(gpu);
  if (!found) {
    throw new RunError(
      'WebGPU found no adapter. Update the graphics driver, or use the "simd" back end. For a software ' +
        'adapter in Node on Linux, install Chrome or Chromium, or run "npm install @sparticuz/chromium".',
    );
  }
  return found;
}

/** Like `openAdapter`, where having none is no fault. */
export async function findAdapter(gpu: GPU): Promise<OpenAdapter | undefined> {
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) return undefined;
  const { vendor, architecture, device, description, isFallbackAdapter } = adapter.info;
  const name = description || [vendor, architecture, device].filter(Boolean).join(' ') || 'unnamed adapter';
  const software = isFallbackAdapter || SOFTWARE_DRIVERS.test(`${architecture} ${device} ${description}`);
  return { adapter, name, software };
}
