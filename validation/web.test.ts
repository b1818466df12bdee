import { expect, test } from 'vitest';
import { builtInCases } from '../src/case/built-in.ts';
import { trislope } from '../test/support/cli.ts';
import { shareOf, workbenchTests } from '../test/web/support.ts';

const open = workbenchTests();

test.each(['gpu', 'simd'])('four million cells load, step and draw on %s', async (backend) => {
  const bench = await open(undefined, { patience: 900_000 });
  await bench.choose('backend', backend);
  const began = performance.now();
  await bench.choose('size', 1000);
  const loaded = performance.now();
  await bench.press('Step');
  console.log(
    `${backend}: loaded in ${((loaded - began) / 1000).toFixed(1)} s, stepped in ${((performance.now() - loaded) / 1000).toFixed(1)} s`,
  );
  const { cells, steps, fields, budget } = await bench.summary();
  expect({ cells, steps }).toEqual({ cells: 4_000_000, steps: 1 });
  expect(fields.u.l1).toBeGreaterThan(0);
  expect(fields.u.l1).toBeLessThan(2e-4);
  expect(budget.u.residual).toBeLessThan(1e-6);
  const at = await bench.projection();
  const picture = await bench.pixels();
  for (const [x, y, value] of [
    [0.42, 0.75, 1],
    [0.5, 0.7, 0],
    [0.25, 0.5, 0.5],
    [0.575, 0.25, 0.5],
  ])
    expect(shareOf(picture.at(...at(x, y)))).toBeCloseTo(value, 1);
});

test.each([...builtInCases.keys()])(
  '%s steps on gpu as on the command line, and every field is drawn',
  async (name) => {
    const bench = await open(`#case=${name}`);
    await bench.choose('backend', 'gpu');
    for (let step = 0; step < 3; step++) await bench.press('Step');
    const summary = await bench.summary();
    const { json } = await trislope(['run', name, '--backend', 'gpu', '--steps', 3, '--no-output', '--json']);
    expect(summary.time / json.time).toBeCloseTo(1, 6);
    for (const [field, { min, max }] of Object.entries(json.fields)) {
      const slack = 1e-5 * Math.max(1, Math.abs(min), Math.abs(max));
      expect(Math.abs(summary.fields[field].min - min), field).toBeLessThan(slack);
      expect(Math.abs(summary.fields[field].max - max), field).toBeLessThan(slack);
      await bench.choose('field', field);
      await bench.choose('colours', 'viridis');
      const coloured = (await bench.pixels()).count((pixel) => Math.max(...pixel) - Math.min(...pixel) > 40);
      expect(coloured, field).toBeGreaterThan(20_000);
    }
    expect(await bench.page.locator('#notices .error').count()).toBe(0);
  },
);

test.each([...builtInCases.keys()])(
  '%s takes the brush and both ends of its sliders during a run',
  async (name) => {
    const bench = await open(`#case=${name}`);
    const { page } = bench;
    await bench.press('Step');
    await bench.press('Paint');
    await bench.canvas().press('Enter');
    for (const slider of await page.locator('#sliders input').all()) {
      for (const key of ['End', 'Home']) {
        await slider.press(key);
        await bench.idle();
        for (let step = 0; step < 2; step++) await bench.press('Step');
      }
    }
    expect(await page.locator('#notices .error').allTextContents()).toEqual([]);
    for (const { residual } of Object.values((await bench.summary()).budget))
      expect(residual).toBeLessThan(2e-6);
  },
);
