import { expect, test } from 'vitest';
import { schemes } from '../src/methods/muscl/schemes/registry.ts';
import { surge, wetRange, worstResidual } from '../test/shallow-water/support.ts';
import { prepare, solve } from '../test/support/runs.ts';

const { model } = (await prepare(surge(2, 1))).problem;
const names = schemes.filter((scheme) => scheme.suits?.(model) ?? true).map(({ name }) => name);

test.each(names)('%s keeps a lake still, depths positive and a uniform tracer uniform', async (scheme) => {
  const lake = await solve('lake', { n: 12, steps: 100, scheme });
  const result = await solve(surge(20, 0.7), { scheme });
  const { fields, steps, positivityFixes } = result;
  const tracer = wetRange(result, 'c');
  const drift = Math.max(tracer.max - 0.7, 0.7 - tracer.min);
  console.log(scheme, { steps, positivityFixes, fastest: fields.maxSpeed.max, drift });
  expect(lake.fields.maxSpeed.max).toBeLessThan(1e-4);
  expect(fields.h.min).toBeGreaterThanOrEqual(0);
  expect(worstResidual(result)).toBeLessThan(1e-5);
  expect(drift).toBeLessThan(1e-5);
  // The tip of a dam break 4.6 m deep runs at 13.4 m/s.
  expect(fields.maxSpeed.max).toBeLessThan(1.5 * 13.4);
});
