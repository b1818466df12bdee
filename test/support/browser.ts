import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { unpackedChromium } from '../../src/node/chromium.ts';

const QUIET = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
// Chromium both computes and presents to a canvas on SwiftShader only with all of these.
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];
const NO_WEBGPU = ['--disable-features=WebGPU,WebGPUService', '--disable-gpu'];

/**
 * A headless browser: the npm Chromium on Linux x64, elsewhere the installed Chrome. With `webgpu: false`,
 * `requestAdapter` gives null. WebGPU needs a secure context, so serve the page from 127.0.0.1.
 */
export function launchBrowser({ webgpu = true } = {}) {
  const withWebGpu = process.platform === 'linux' ? SOFTWARE_WEBGPU : ['--enable-unsafe-webgpu'];
  const args = [...QUIET, ...(webgpu ? withWebGpu : NO_WEBGPU)];
  const folder = unpackedChromium('browser', [
    'chromium.br',
    'swiftshader.tar.br',
    'al2023.tar.br',
    'fonts.tar.br',
  ]);
  if (!folder) return chromium.launch({ channel: 'chrome', args });
  const env = { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_FILE: fontConfig(folder) };
  return chromium.launch({ executablePath: join(folder, 'chromium'), args, env });
}

/** Offers the browser its own fonts and no others, so that pages look the same on every machine. */
function fontConfig(folder) {
  const file = join(folder, 'own-fonts.conf');
  const places = '<dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(`${file}.${process.pid}`, `<fontconfig>${places}</fontconfig>`);
  renameSync(`${file}.${process.pid}`, file);
  return file;
}
