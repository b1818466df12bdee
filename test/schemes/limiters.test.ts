import { expect, test } from 'vitest';
import { limiters } from '../../src/methods/muscl/schemes/limiters.ts';
import { shader } from '../../src/shaders.ts';
import { runOnSimd } from '../simd/support.ts';

// Sweby's φ(r) = θ(r, 1), worked out from the formulas in Buffard and Clain (2010), section 4.4.
const RATIOS = [0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 4, 10];
const TABLE = {
  minmod: [0.1, 0.25, 0.5, 0.75, 1, 1, 1, 1, 1],
  'van-albada': [11 / 101, 5 / 17, 3 / 5, 21 / 25, 1, 15 / 13, 6 / 5, 20 / 17, 110 / 101],
  'van-leer': [2 / 11, 2 / 5, 2 / 3, 6 / 7, 1, 6 / 5, 4 / 3, 8 / 5, 20 / 11],
  superbee: [0.2, 0.5, 1, 1, 1, 1.5, 2, 2, 2],
  unlimited: [0.325, 0.4375, 0.625, 0.8125, 1, 1.375, 1.75, 3.25, 7.75],
};

function inShader(name, q) {
  const code = `const TINY = 1e-37; ${shader(`methods/muscl/limiters/${name}`).text}
    @group(0) @binding(0) var<storage, read_write> data: array<f32>;
    fn kernel(i: u32) { data[i] = limit(vec3f(data[i]), vec3f(${q}.0)).y; }`;
  return [...runOnSimd(code, { data: Float32Array.from(RATIOS, (r) => r * q) }, RATIOS.length).data];
}

test.each(Object.keys(limiters))('%s has its values, in the reference and in the shader', (name) => {
  const { limit, gain } = limiters[name];
  for (const q of [1, -3]) {
    const expected = (digits) => TABLE[name].map((value) => expect.closeTo(q * value, digits));
    expect(RATIOS.map((r) => limit(r * q, q))).toEqual(expected(12));
    expect(inShader(name, q)).toEqual(expected(5));
  }
  if (name === 'unlimited') return;
  expect([limit(1, -1), limit(-2, 1), limit(0, 1)]).toEqual([0, 0, 0]);
  const highest = Math.max(...Array.from({ length: 400 }, (_, k) => limit(1.03 ** k, 1)));
  expect(highest).toBeCloseTo(gain, 3);
});
