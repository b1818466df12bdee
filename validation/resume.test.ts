import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInCases } from '../src/case/built-in.ts';
import { scratchFolder, trislope } from '../test/support/cli.ts';
import { CHANNEL, contentsOf, killAndResume } from '../test/support/resume.ts';

const KILLS = 20;
const moment = fc.record({
  share: fc.integer({ min: -10, max: 99 }).map((percent) => percent / 100),
  delayMs: fc.integer({ min: 0, max: 30 }),
});
const moments = fc.sample(fc.noBias(moment), { numRuns: KILLS, seed: 6 });

// Frames and checkpoints come so often that many kills land in the middle of a write.
const busy = { ...CHANNEL, time: { end: 2 }, output: { every: 0.05, checkpointEvery: 0.03 } };

test.each(['simd', 'gpu', 'reference'])(
  `${KILLS} runs killed at random moments on %s each resume to the same bits`,
  async (backend) => {
    const steps = await killAndResume(busy, backend, moments);
    console.log(`${backend} resumed from steps ${steps.toSorted((a, b) => a - b).join(', ')}`);
    expect(new Set(steps).size).toBeGreaterThan(KILLS / 2);
  },
);

test.each([...builtInCases.keys()])('the case %s resumes to the same bits', async (name) => {
  const cwd = scratchFolder();
  const run = async (out, steps) => {
    const flags = ['--backend', 'simd', '--out', out, '--steps', steps, '--resume'];
    expect(await trislope(['run', name, ...flags], { cwd })).toMatchObject({ status: 0 });
  };
  await run('whole', 30);
  await run('parts', 13);
  await run('parts', 30);
  expect(contentsOf(join(cwd, 'parts'))).toEqual(contentsOf(join(cwd, 'whole')));
});
