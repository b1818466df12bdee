import { expect, test } from 'vitest';
import { solve } from '../test/support/runs.ts';

test.each(['delaunay', 'scottish', 'diagonal'])('the skew wave converges on %s meshes', async (generate) => {
  const errors = [];
  for (const n of [20, 40, 80, 160]) {
    const { fields } = await solve('skew-wave', { change: { mesh: { generate, n } } });
    expect(Math.max(fields.u.max, -fields.u.min)).toBeLessThanOrEqual(1);
    errors.push(fields.u.l1);
  }
  const order = Math.log2(errors[2] / errors[3]);
  console.log(generate, ...errors.map((error) => error.toExponential(2)), order.toFixed(2));
  expect(order).toBeGreaterThan(0.9);
});
