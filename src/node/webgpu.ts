// WebGPU in Node: Dawn, from the optional npm package `webgpu`, on a real GPU or else on SwiftShader.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openAdapter } from '../engine/gpu/device.ts';
import { RunError } from '../errors.ts';
import { namesIn } from './files.ts';

const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const VULKAN_LOADER = 'libvulkan.so.1';
/** Stands in for Dawn where there is no Vulkan loader, of which Dawn would complain on stderr. */
const NO_ADAPTERS = { requestAdapter: async () => null } as unknown as GPU;

// Dawn crashes if an instance is collected while one of its devices lives. Holding it does not block exit.
const instances: GPU[] = [];
let hardware: Promise<GPU | undefined> | undefined;
let fallback: Promise<GPU | undefined> | undefined;

/**
 * What `navigator.gpu` is in a browser; undefined without the `webgpu` package, and an error if that
 * does not load. With `software: false` it is
 * also undefined where there is no hardware adapter, which on Linux is found without loading Dawn.
 */
export async function nodeGpu({ software = true }: { software?: boolean } = {}): Promise<GPU | undefined> {
  hardware ??= hardwareGpu();
  const found = await hardware;
  if (found || !software) return found;
  fallback ??= softwareGpu();
  return fallback;
}

/** A new device with default limits, on any adapter. */
export async function requestDevice(): Promise<GPUDevice> {
  const { adapter } = await openAdapter(await nodeGpu());
  return adapter.requestDevice();
}

async function hardwareGpu(): Promise<GPU | undefined> {
  if (process.platform === 'linux' && !(hasGpuDevice() && preload(VULKAN_LOADER))) return undefined;
  const gpu = await createInstance();
  const opened = await openAdapter(gpu).catch(() => undefined);
  return opened && !opened.software ? gpu : undefined;
}

/** Linux reaches every GPU through a render node, NVIDIA's driver or WSL's. */
function hasGpuDevice(): boolean {
  const hasRenderNode = namesIn('/dev/dri').some((name) => name.startsWith('render'));
  return hasRenderNode || existsSync('/dev/nvidiactl') || existsSync('/dev/dxg');
}

async function softwareGpu(): Promise<GPU | undefined> {
  const gpu = await createInstance();
  if (!gpu || process.platform !== 'linux') return gpu;
  const { INSTALLED_BROWSERS, unpackedChromium } = await import('./chromium.ts');
  const folder =
    unpackedChromium('swiftshader', ['swiftshader.tar.br']) ??
    INSTALLED_BROWSERS.find((browser) => existsSync(join(browser, SWIFTSHADER_MANIFEST)));
  if (!(folder && preload(join(folder, VULKAN_LOADER))) && !preload(VULKAN_LOADER)) return NO_ADAPTERS;
  if (!folder) return gpu;

  // The Vulkan loader reads its list of drivers once, when Dawn first looks for adapters.
  const { VK_ICD_FILENAMES: previous } = process.env;
  process.env.VK_ICD_FILENAMES = join(folder, SWIFTSHADER_MANIFEST);
  await gpu.requestAdapter();
  if (previous === undefined) delete process.env.VK_ICD_FILENAMES;
  else process.env.VK_ICD_FILENAMES = previous;
  return gpu;
}

async function createInstance(): Promise<GPU | undefined> {
  const dawn = await import('webgpu').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ERR_MODULE_NOT_FOUND' && error.message.includes("package 'webgpu'")) return undefined;
    throw new RunError(
      `The package "webgpu" (Dawn) is installed, but did not load: ${((error.cause as Error | undefined) ?? error).message.split('\n')[0]}. ` +
        'See docs/install.md for what its binaries need, or use the "simd" back end.',
    );
  });
  if (!dawn) return undefined;
  Object.assign(globalThis, dawn.globals);
  const gpu = dawn.create([]);
  instances.push(gpu);
  return gpu;
}

/**
 * Loads a shared library for good, so that Dawn finds it by name on a system that has no copy of its own.
 * LD_LIBRARY_PATH cannot do this: it is read only when a process starts. Says whether it could be loaded.
 */
function preload(library: string): boolean {
  const RTLD_LAZY = 0x1;
  const RTLD_NODELETE = 0x1000;
  try {
    process.dlopen({ exports: {} }, library, RTLD_LAZY | RTLD_NODELETE);
    return true;
  } catch (error) {
    // Node objects that it is not an addon, but only after loading it.
    return /self-register/.test((error as Error).message);
  }
}
