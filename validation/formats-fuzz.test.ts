import { expect, test } from 'vitest';
import { fuzz, TARGETS } from '../test/formats/fuzz.ts';

test.each(TARGETS)('damaged $title is read or refused clearly, 5,000 times', async (target) => {
  expect(await fuzz(target, 5000, 2)).toBeGreaterThan(1000);
});
