import { expect, test } from 'vitest';
import { schemes } from '../src/methods/muscl/schemes/registry.ts';
import { browserCrossCheck } from '../test/web/library.ts';

const crossCheck = browserCrossCheck();

test.each(schemes.map(({ name }) => name))(
  '%s on gpu in Chromium, after a full turn of the bump',
  async (scheme) => {
    const { passed, time, relativeL1, rounding } = await crossCheck(scheme, 20);
    console.log(scheme, relativeL1.toExponential(1), rounding ?? '');
    expect(time).toBe(2 * Math.PI);
    expect(passed).toBe(true);
    if (relativeL1 <= 2e-5) return;
    // Only where the reference, rounded to f32, parts from itself as well.
    expect(rounding.relativeL1).toBeGreaterThan(2e-5);
    expect(rounding.shortRunRelativeL1).toBeLessThan(2e-6);
  },
);
