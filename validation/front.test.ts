import { expect, test } from 'vitest';
import { crossCheck, solve } from './support.ts';

for (const [scheme, order] of [
  ['first-order', 0.9],
  ['bounded', 1.3],
]) {
  test.each(['diagonal', 'delaunay'])(
    `the radial sine converges with ${scheme} on %s meshes`,
    async (generate) => {
      const errors = [];
      for (const n of [50, 100, 200]) {
        const mesh = { generate, n, box: [-0.5, -0.5, 0.5, 0.5] };
        const { g } = (await solve('radial-sine', { scheme, change: { mesh } })).fields;
        errors.push(g.l1);
        expect(g.min).toBeGreaterThan(-1e-6);
        expect(g.max).toBeLessThan(1);
      }
      console.log(scheme, generate, ...errors.map((error) => error.toExponential(2)));
      expect(Math.log2(errors[0] / errors[2]) / 2).toBeGreaterThan(order);
    },
  );
}

for (const backend of ['simd', 'gpu']) {
  test.each(['radial-sine', 'merging-circles'])(
    `%s passes verify on ${backend}, over a whole run`,
    async (name) => {
      const { passed, relativeL1 } = await crossCheck(name, { backend, n: 32 });
      console.log(name, backend, relativeL1);
      expect(passed).toBe(true);
    },
  );
}
