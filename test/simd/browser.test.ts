import { afterAll, expect, test } from 'vitest';
import { solve } from '../support/runs.ts';
import { libraryInBrowser } from './page.ts';

// Its formulas avoid the functions whose last digit differs between JavaScript engines.
const CASE = {
  mesh: { generate: 'scottish', n: 66 },
  equation: { type: 'advection', velocity: ['0.5 - y', 'x - 0.5'] },
  initial: { u: 'x * (1 - y) + (x > 0.4 ? 1 : 0)' },
  boundaries: { '*': { type: 'open', u: 0 } },
  time: { end: 1, dt: 0.001 },
};
const STEPS = 150;

/** As text, because the test runner would rewrite an `import` in a function. */
const SOLVE = `async (origin) => {
  const { createSimulation } = await import(origin + '/index.js');
  const simulation = await createSimulation(${JSON.stringify(CASE)}, { backend: 'simd', threads: 2 });
  await simulation.advance({ steps: ${STEPS} });
  return { adapter: (await simulation.summary()).adapter, u: [...(await simulation.field('u'))] };
}`;
const IN_PAGE = `(${SOLVE})(location.origin)`;
const IN_WORKER = `new Promise((resolve, reject) => {
  const script = new Blob([${JSON.stringify(`${IN_PAGE}.then(postMessage, reportError)`)}], { type: 'text/javascript' });
  const worker = new Worker(URL.createObjectURL(script));
  worker.onmessage = (event) => resolve(event.data);
  worker.onerror = (event) => reject(event.message);
})`;

const site = await libraryInBrowser();
afterAll(() => site.close());
const { values, mesh } = await solve(CASE, { steps: STEPS });

test.each([
  ['an isolated page', true, IN_PAGE, '2 threads', 1],
  ["an isolated page's worker", true, IN_WORKER, '2 threads', 2],
  ['a page that cannot share memory', false, IN_PAGE, '1 thread', 0],
])('%s gets the same field as Node', async (_, isolated, script, threads, workers) => {
  const page = await site.open(isolated);
  const { adapter, u } = await page.evaluate(script);
  expect(adapter).toContain(threads);
  await expect.poll(() => page.workers().length).toBe(workers);
  expect(values.u.every((value, cell) => value === u[mesh.sourceCells[cell]])).toBe(true);
  await page.close();
});
