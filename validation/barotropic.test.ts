// The figures of docs/barotropic.md. Each is printed as it is measured.
import { describe, expect, test } from 'vitest';
import { openCase } from '../src/case/built-in.ts';
import { meanWhere, relativeError, worstResidual } from '../test/euler/support.ts';
import { crossCheck, solve } from './support.ts';

test.each([
  ['packing', 0, 1 / 3, 0.98805, 2.291],
  // biome-ignore lint/suspicious/noApproximativeNumericConstant: a shock speed, which is near e by chance
  ['congestion', 0.5, 0.7, 0.99434, 2.718],
])('%s has the exact middle density and shock speed', async (name, middle, ahead, density, speed) => {
  const result = await solve(name);
  const { time, values, fields } = result;
  const plateau = meanWhere(result, 'rho', (x) => Math.abs(x - middle) < 0.8 * speed * time);
  // The strip is 1 long, and its cells are equal.
  const packed = values.rho.filter((rho) => rho > (ahead + density) / 2).length / values.rho.length;
  console.log(name, plateau, packed / (2 * time), fields.rho.max, result.steps);
  expect(Math.abs(plateau - density)).toBeLessThan(2e-4);
  expect(relativeError(packed / (2 * time), speed)).toBeLessThan(0.01);
  expect(fields.rho.max).toBeLessThan(1);
  expect(worstResidual(result)).toBeLessThan(1e-6);
});

// At Mach 0.1 the flux damps with the speed of sound, and on these meshes the order is still rising to 2.
test.each([
  [1, 1.9],
  [100, 1.8],
])('the travelling vortex at level %i converges at an order above %f', async (level, least) => {
  const { spec } = await openCase('travelling-vortex');
  const change = { constants: { ...spec.constants, level } };
  const results = [];
  for (const n of [35, 70, 140]) results.push((await solve('travelling-vortex', { n, change })).fields);
  const orders = ['rho', 'vx', 'vy'].map((field) => {
    const errors = results.map((fields) => fields[field].l1);
    console.log('vortex', level, field, errors, Math.log2(errors[1] / errors[2]));
    return Math.log2(errors[1] / errors[2]);
  });
  expect(Math.min(...orders)).toBeGreaterThan(least);
});

describe.each(['simd', 'gpu'])('verify on %s', (backend) => {
  test.each(['packing', 'congestion', 'travelling-vortex'])('passes for %s', async (name) => {
    const verdict = await crossCheck(name, { backend });
    console.log('verify', backend, name, verdict.steps, verdict.relativeL1);
    expect(verdict.passed).toBe(true);
  });
});
