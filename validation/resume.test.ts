import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHANNEL, killAndResume } from '../test/support/resume.ts';

const KILLS = 20;
const shares = fc
  .sample(fc.noBias(fc.integer({ min: 1, max: 1000 })), { numRuns: KILLS, seed: 6 })
  .map((n) => n / 1000);

// Frames and checkpoints come so often that many kills land in the middle of a write.
const busy = (n, end) => ({
  ...CHANNEL,
  mesh: { generate: 'scottish', n },
  time: { end },
  output: { every: 0.05, checkpointEvery: 0.03 },
});

test.each([
  ['simd', busy(24, 3)],
  ['gpu', busy(8, 2)],
  ['reference', busy(10, 2)],
])(`${KILLS} runs killed at random moments on %s each resume to the same bits`, async (backend, spec) => {
  const steps = await killAndResume(spec, backend, shares);
  console.log(`${backend} resumed from steps ${steps.toSorted((a, b) => a - b).join(', ')}`);
  expect(new Set(steps).size).toBeGreaterThan(KILLS / 4);
});
