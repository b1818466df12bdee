import { expect, test } from 'vitest';
import { fuzz, TARGETS } from './fuzz.ts';

test.each(TARGETS)('damaged $title is read or refused clearly', async (target) => {
  expect(await fuzz(target, 150, 1)).toBeGreaterThan(30);
});
