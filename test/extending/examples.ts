import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

/** `run` takes the text of a program, and gives what it prints. */
export function checkExamples(run) {
  const [elasticity, koren] = ['elasticity', 'koren'].map((name) =>
    run(readFileSync(`examples/${name}.js`, 'utf8')),
  );
  const figures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1).map(Number));

  const [[coarse], [fine, residual]] = figures(elasticity, /error in vx (\S+), residual (\S+)/g);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.9);
  expect(residual).toBeLessThan(1e-6);

  const [[error, least, most], [vanLeer]] = figures(koren, /error (\S+), from (\S+) to (\S+)/g);
  expect(error).toBeLessThan(vanLeer);
  expect(Math.max(-least, most - 1)).toBeLessThanOrEqual(1e-6);
  for (const printed of [elasticity, koren]) expect(printed).toContain('verify: passed');
}
