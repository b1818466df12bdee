import { expect, onTestFinished, test } from 'vitest';
import { summarise } from '../../src/run/summary.ts';
import { measureOnDevice } from '../../src/web/worker/device-figures.ts';
import { start } from '../support/runs.ts';

// Between them these have an exact solution, a gradient, a peak and a state in two words.
test.each([
  ['isentropic-vortex', 'rho', 0.9],
  ['dam-break-wet', 'h', 0.5],
])("the page's figures for %s, reduced on the device, are those of the summary", async (name, field, low) => {
  const run = await start(name, { backend: 'gpu', n: 20 });
  onTestFinished(() => run.dispose());
  await run.advance({ steps: 5 });
  const expected = await summarise(run);
  const bounds = new Map(Object.keys(expected.fields).map((each) => [each, [low, 1e9]]));
  const { outside, ...measures } = await (await measureOnDevice(run.backend.engine, run.setup, bounds))(
    run.time,
  );
  const found = await summarise(run, measures);
  for (const [each, figures] of Object.entries(expected.fields)) {
    expect(Object.keys(found.fields[each])).toEqual(Object.keys(figures));
    for (const [key, value] of Object.entries(figures))
      expect(found.fields[each][key], `${each} ${key}`).toBeCloseTo(value, 4);
  }
  for (const { residual } of Object.values(found.budget)) expect(residual).toBeLessThan(3e-7);
  const values = (await run.fields([field])).get(field);
  expect(outside[field]).toBe(values.filter((value) => value < low).length);
  expect(outside[field]).toBeGreaterThan(0);
});
