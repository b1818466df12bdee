import { describe, expect, test } from 'vitest';
import { compileShaders } from '../../src/engine/compiler/compile.ts';
import { InputError } from '../../src/errors.ts';
import { generateProgram } from './programs.ts';
import { runOnGpu, runOnSimd } from './support.ts';

const PROGRAMS = Number(process.env.SIMD_PROGRAMS ?? 24);

/** Adding zero removes the sign of −0, which WGSL leaves open. */
const numbers = (buffers) => Object.values(buffers).map((array) => Array.from(array, (value) => value + 0));
const storage = (binding, access, name, type) =>
  `@group(0) @binding(${binding}) var<storage, ${access}> ${name}: ${type};\n`;
const OUT = storage(0, 'read_write', 'out', 'array<f32>');
const ramp = (length) => Float32Array.from({ length }, (_, index) => index + 0.5);

describe('agrees with a WebGPU adapter', () => {
  test.each(Array.from({ length: PROGRAMS }, (_, seed) => seed))('on generated program %i', async (seed) => {
    const { text, buffers, count } = generateProgram(seed);
    expect(numbers(runOnSimd(text, buffers, count)), text).toEqual(
      numbers(await runOnGpu(text, buffers, count)),
    );
  });

  test.each([
    ['vec2f', 2],
    ['vec4f', 4],
    ['array<f32, 3>', 3],
    ['array<f32, 7>', 7],
    ['Mixed', 8],
  ])('on moving elements of %s', async (type, words) => {
    const text = `struct Mixed { a: vec3f, b: f32, c: vec2f, d: array<f32, 2> }
      ${storage(0, 'read', 'source', `array<${type}>`)} ${storage(1, 'read_write', 'out', `array<${type}>`)}
      fn kernel(i: u32) {
        out[i] = source[(i * i) % 16];
        out[16 + (i ^ 5)] = source[i];
        if (i % 3 > 0) { out[32 + i] = source[15 - i]; } else { out[32 + i] = source[2]; }
      }`;
    const buffers = { source: ramp(16 * words), out: new Float32Array(48 * words) };
    expect(runOnSimd(text, buffers, 14)).toEqual(await runOnGpu(text, buffers, 14));
  });

  test('on functions that round, and on literals and syntax that are easy to misread', async () => {
    const expressions = [
      'sqrt(x) + inverseSqrt(x) + 1 / x + x % 0.75',
      'length(v) + normalize(v).y + distance(v, v.yzx)',
      'x * (THIRD * 3e20 - 0.999e20) * 1e-17',
      'x * 0x1.8p-3 + 0x10 + 1e-2f + .5 + 2f',
      'v[1]-1 - -2 - x - x / 2 / 3',
      '(v.zy).x + f32(7 / 2) + f32(1u << 31u) * 1e-9',
      'bitcast<f32>(bitcast<u32>(x) & 0xfff00000u) + bitcast<f32>(0x3f800000)',
    ];
    const text = `${OUT} const THIRD = ONE / 3; const ONE = 1.0;
      fn kernel(i: u32) { let x = out[i]; let v = vec3(x, 2, 1 - x);
        ${expressions.map((expression, row) => `out[${8 * row} + i] = ${expression};`).join('\n')} }`;
    const buffers = { out: ramp(8 * expressions.length) };
    const expected = (await runOnGpu(text, buffers, 8)).out;
    for (const [index, value] of runOnSimd(text, buffers, 8).out.entries()) {
      expect(value / expected[index], expressions[index >> 3]).toBeCloseTo(1, 5);
    }
  });
});

test('lanes that a branch leaves out neither trap nor store', () => {
  const text = `${OUT} ${storage(1, 'read', 'links', 'array<u32>')}
    fn kernel(i: u32) {
      let link = links[i];
      if (link < 8 && out[link] > 0) { out[8 + link] = out[link]; }
      if (i == 0) { out[8] = out[i * 100000]; }
    }`;
  const links = Uint32Array.of(0x3fff_0000, 2, 0x2000_0000, 5, 0xffff_fff0, 0x1000_0000, 1, 3);
  const { out } = runOnSimd(text, { out: ramp(16), links }, 7);
  expect([...out.slice(8)]).toEqual([0.5, 1.5, 2.5, 11.5, 12.5, 5.5, 14.5, 15.5]);
});

test('buffers may lie above 2 GiB', () => {
  const { text, buffers, count } = generateProgram(1);
  expect(runOnSimd(text, buffers, count, 3.5 * 2 ** 30)).toEqual(runOnSimd(text, buffers, count));
});

test.each([
  ['out[i] = sin(1.0);', 'The function "sin" is outside the WGSL subset'],
  ['var m = mat2x2f();', 'The type mat2x2 is outside the WGSL subset'],
  ['switch (i) { default: {} }', '"switch" is outside the WGSL subset'],
  ['out[i] = missing;', '"missing" is not declared'],
  ['out[i] = i;', 'Expected f32, but found u32'],
  ['out[i] = (1.0;', "Expected ')'"],
  ['out[i] = 1 # 2;', 'Invalid syntax'],
  ['kernel(i);', 'kernel calls itself'],
])('%s is an error with file and line', (statement, message) => {
  const files = [
    { name: 'buffers.wgsl', text: OUT },
    { name: 'kernel.wgsl', text: `fn kernel(i: u32) {\n  let a = 1;\n  ${statement}\n}` },
  ];
  const compile = () =>
    compileShaders(files, {
      kernels: [{ kernel: 'kernel', count: 4 }],
      addresses: { out: 1024 },
      shared: false,
    });
  expect(compile).toThrow(InputError);
  expect(compile).toThrow(`kernel.wgsl:3: ${message}`);
});
