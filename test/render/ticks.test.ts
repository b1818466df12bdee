import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linearTicks, logarithmicTicks, widened } from '../../src/render/ticks.ts';
import { forAll } from '../support/meshes.ts';

const shown = ({ marks, note }) => `${marks.map(({ label }) => label).join(' ')} ${note}`.trim();

test.each([
  [[0, 1], '0.0 0.2 0.4 0.6 0.8 1.0'],
  [[-12, 13], '−10 −5 0 5 10'],
  [[5110500, 5115500], '5111000 5112000 5113000 5114000 5115000'],
  [[0, 5e-6], '0 1 2 3 4 5 ×10⁻⁶'],
  [[1500, 1500.00005], '0 1 2 3 4 5 ×10⁻⁵ + 1500'],
  [[-1e308, 1e308], '−1.0 −0.5 0.0 0.5 1.0 ×10³⁰⁸'],
])('ticks on %j', (range, expected) => {
  expect(shown(linearTicks(range, 5))).toBe(expected);
});

test('logarithmic ticks', () => {
  expect(shown(logarithmicTicks([18, 170], 6))).toBe('20 50 100');
  expect(shown(logarithmicTicks([5e-6, 2e-2], 6))).toBe('10⁻⁵ 10⁻⁴ 10⁻³ 10⁻²');
});

test('any range gets a few short and distinct labels', () => {
  const power = fc.double({ min: -30, max: 30, noNaN: true }).map((exponent) => 10 ** exponent);
  const check = ([start, span, sign]) => {
    const labels = linearTicks(widened([sign * start, sign * start + span]), 5).marks.map(
      ({ label }) => label,
    );
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.length).toBeGreaterThanOrEqual(2);
    expect(labels.length).toBeLessThanOrEqual(9);
    expect(Math.max(...labels.map((label) => label.length))).toBeLessThanOrEqual(10);
  };
  forAll(fc.tuple(power, power, fc.constantFrom(-1, 0, 1)), check, 1000);
});
