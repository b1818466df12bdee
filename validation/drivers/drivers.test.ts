// Puts every kernel through two compilers that SwiftShader says nothing about: AMD's in Mesa (RADV), on a null
// device that compiles but cannot run, and naga, which is Firefox's. docs/install.md lists what this needs.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { gpuBackend } from '../../src/methods/kernel-backend.ts';
import { schemes } from '../../src/methods/muscl/schemes/registry.ts';
import { unpackedChromium } from '../../src/node/chromium.ts';
import { EQUATION_CASES, POLYGON_SCHEMES } from '../../test/polygons/cases.ts';
import { basin, EVERYTHING } from '../../test/study/support.ts';
import { fault, reading, soundInAir } from '../../test/support/faults.ts';
import { checkerboard, mixed, on } from '../../test/support/polygons.ts';
import { coarse, EXPLICIT_CASES, prepare } from '../../test/support/runs.ts';
import { LEVELLED, WALLS } from '../../test/swept/support.ts';

const DENO = 'deno@2.9.6';
const MESA_DRIVERS = '/usr/share/vulkan/icd.d';
const folder = mkdtempSync(join(tmpdir(), 'trislope-drivers-'));
const beside = (name) => join(import.meta.dirname, name);
const mesaDriver = (name) =>
  join(
    MESA_DRIVERS,
    readdirSync(MESA_DRIVERS).find((file) => file.startsWith(name)),
  );
const modules = [];
afterAll(() => rmSync(folder, { recursive: true }));

/** A device that runs nothing, and notes the modules and entry points that a back end asks of it. */
function recordingDevice(name) {
  const nothing = () => ({});
  const device = {
    limits: {
      maxStorageBufferBindingSize: 2 ** 30,
      maxBufferSize: 2 ** 30,
      maxStorageBuffersPerShaderStage: 8,
    },
    lost: new Promise(nothing),
    queue: { writeBuffer: nothing },
    popErrorScope: async () => null,
    createShaderModule({ code }) {
      const module = { name, code, entryPoints: [], getCompilationInfo: async () => ({ messages: [] }) };
      if (!modules.some((other) => other.code === code)) modules.push(module);
      return module;
    },
    async createComputePipelineAsync({ compute: { module, entryPoint } }) {
      module.entryPoints.push(entryPoint ?? /@compute[^{]*fn (\w+)/.exec(module.code)[1]);
      return { getBindGroupLayout: nothing };
    },
  };
  return new Proxy(device, { get: (known, key) => (key === 'then' ? undefined : (known[key] ?? nothing)) });
}

beforeAll(async () => {
  const record = async (name, source, options) => {
    const { problem } = await prepare(source, options);
    await gpuBackend(problem, { device: recordingDevice(name), name, software: false });
  };
  for (const name of EXPLICIT_CASES) await record(name, name, await coarse(name));
  // An implicit method has some seventy kernels, and they differ from case to case only in these ways.
  await record('projection', 'vortex-street', { n: 3 });
  await record('projection at hanging nodes', 'cavity', await on(checkerboard(3)));
  await record('pressure correction', 'corridor', { n: 3 });
  await record('pressure correction with heat', 'sod', {
    method: 'pressure-correction',
    change: { mesh: { generate: 'rectangles', n: 2 } },
  });
  for (const name of EXPLICIT_CASES)
    await record(`${name}, bounded`, name, { ...(await coarse(name)), scheme: 'bounded' });
  for (const { name } of schemes) await record(name, 'bump', { n: 4, scheme: name });
  for (const name of ['swirl', 'gaussian', 'three-bodies'])
    await record(`${name}, swept-cubic`, name, { n: 8, scheme: 'swept-cubic' });
  const graded = { mesh: LEVELLED, time: { end: 0.01, localSteps: true } };
  for (const [type, spec] of Object.entries(EQUATION_CASES))
    await record(`${type} with local steps`, {
      ...spec,
      ...graded,
      boundaries: spec.equation.type === 'scalar' ? spec.boundaries : WALLS,
      version: 2,
    });
  await record('a weir', fault('weir-step-head'), reading());
  await record('sound in a wind', { ...soundInAir(1, 30), version: 2 });
  for (const [index, [type, spec]] of Object.entries(EQUATION_CASES).entries()) {
    const options = { scheme: POLYGON_SCHEMES[index], ...(await on(mixed(3))) };
    await record(`${type} on polygons`, { ...spec, time: { end: 1 } }, options);
  }
  const change = { equation: { type: 'shallow-water', tracers: ['a', 'b', 'c', 'd', 'e'] }, exact: {} };
  await record('five tracers', 'dam-break-wet', { n: 20, change });
  await record('hanging nodes', 'bump', { scheme: 'monoslope-qp', ...(await on(checkerboard(4))) });
  for (const scheme of ['swept', 'bounded']) {
    const study = {
      scheme,
      initial: { level: 351, c: 1 },
      sections: {
        across: [
          [80, 0],
          [80, 30],
        ],
      },
      time: { end: 1 },
    };
    await record(`sources and structures, ${scheme}`, basin([0, 0, 100, 30], [20, 6], EVERYTHING, study));
  }
  await record('a reservoir', {
    ...EQUATION_CASES.euler,
    mesh: { generate: 'delaunay', n: 4 },
    boundaries: { '*': { type: 'open', totalPressure: 2, totalTemperature: 0.01 } },
    time: { end: 1 },
  });
  execFileSync('cc', [beside('radv.c'), '-o', join(folder, 'radv'), '-lvulkan']);
});

function compilePipelines(list, driver, command, ...args) {
  const file = join(folder, 'modules.json');
  writeFileSync(file, JSON.stringify(list));
  const env = { ...process.env, VK_ICD_FILENAMES: driver, XDG_RUNTIME_DIR: folder };
  return spawnSync(command, [...args, beside('compile-pipelines.js'), file], {
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}

/** What RADV makes of each entry point of some modules; `scratch` is undefined if it crashed. */
function underRadv(list) {
  const swiftShader = join(
    unpackedChromium('swiftshader', ['swiftshader.tar.br']),
    'vk_swiftshader_icd.json',
  );
  const { stdout, status } = compilePipelines(list, swiftShader, process.execPath);
  const names = list.flatMap(({ name, entryPoints }) => entryPoints.map((entry) => `${name}: ${entry}`));
  const dumps = stdout.split('/* Dumped SPIRV disassembly */').slice(1);
  expect({ status, kernels: dumps.length }).toEqual({ status: 0, kernels: names.length });
  return dumps.map((dump, index) => {
    const input = dump.slice(0, dump.lastIndexOf('OpFunctionEnd') + 'OpFunctionEnd'.length);
    execFileSync('spirv-as', ['--target-env', 'spv1.4', '-o', join(folder, 'kernel.spv'), '-'], { input });
    const kinds = [];
    for (const [, id, binding] of input.matchAll(/OpDecorate (%\w+) Binding (\d+)/g))
      kinds[binding] = new RegExp(`${id} = OpVariable \\S+ Uniform`).test(input) ? 'u' : 's';
    const env = {
      VK_ICD_FILENAMES: mesaDriver('radeon'),
      RADV_FORCE_FAMILY: 'navi21',
      RADV_DEBUG: 'shaderstats,nocache',
    };
    const args = [join(folder, 'kernel.spv'), Array.from(kinds, (kind) => kind ?? 's').join('')];
    const { stderr } = spawnSync(join(folder, 'radv'), args, { env, encoding: 'utf8' });
    const figure = (label) => new RegExp(`^${label}: (\\d+)`, 'm').exec(stderr)?.[1];
    return { name: names[index], scratch: figure('Scratch size'), registers: Number(figure('VGPRs')) };
  });
}

const underNaga = (list) =>
  compilePipelines(
    list,
    mesaDriver('lvp'),
    'npm',
    'exec',
    '--yes',
    '--',
    DENO,
    'run',
    '--no-config',
    '--no-lock',
    '--unstable-webgpu',
    '--allow-read',
    '--allow-env',
  );

test('every kernel compiles under RADV, without scratch memory', () => {
  const kernels = underRadv(modules);
  console.log(
    kernels.length,
    'kernels; most vector registers:',
    Math.max(...kernels.map(({ registers }) => registers)),
  );
  expect(kernels.length).toBeGreaterThan(2 * EXPLICIT_CASES.length);
  expect(kernels.filter(({ scratch }) => scratch !== '0')).toEqual([]);
});

test('every kernel compiles under naga', () => {
  const { status, stderr } = underNaga(modules);
  expect(status, stderr).toBe(0);
});

test('both checks can fail', () => {
  const kernel = (body) => {
    const head = '@group(0) @binding(0) var<storage, read_write> data: array<u32>;';
    const code = `${head} @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) i: u32) { ${body} }`;
    return [{ name: 'test', code, entryPoints: ['main'] }];
  };
  const [{ scratch }] = underRadv(
    kernel('var a: array<u32, 4000>; a[data[i]] = i; data[i] = a[data[i + 1u]];'),
  );
  expect(Number(scratch)).toBeGreaterThan(0);
  expect(underNaga(kernel('data[i] = 1.5;')).stderr).toMatch(/test: /);
});
