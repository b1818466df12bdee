/** @module-tag slow */
import { expect, test } from 'vitest';
import { schemes } from '../../src/methods/muscl/schemes/registry.ts';
import { browserCrossCheck } from './library.ts';

const crossCheck = browserCrossCheck();

test.each(schemes.map(({ name }) => name))(
  '%s on gpu agrees with the reference in Chromium',
  async (scheme) => {
    const verdict = await crossCheck(scheme, 10, 8);
    expect(verdict).toMatchObject({ backend: 'gpu', scheme, steps: 8, passed: true });
    expect(verdict.relativeL1).toBeGreaterThan(0);
    expect(verdict.relativeL1).toBeLessThan(2e-6);
  },
);
