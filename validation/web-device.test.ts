import { expect, test } from 'vitest';
import { colourGap, linkTo, variantOf, workbenchTests } from '../test/web/support.ts';

const open = workbenchTests();

async function openOnGpu(spec) {
  const bench = await open(linkTo(spec));
  await bench.choose('backend', 'gpu');
  return bench;
}

/** Counts what the solver's worker reads back, and keeps hold of its device. */
function watchDevice(page) {
  return page
    .workers()
    .findLast((worker) => !worker.url().startsWith('blob:'))
    .evaluate(() => {
      const { mapAsync } = GPUBuffer.prototype;
      const { createCommandEncoder } = GPUDevice.prototype;
      self.seen = { readBacks: 0 };
      GPUBuffer.prototype.mapAsync = function (...values) {
        self.seen.readBacks++;
        return mapAsync.apply(this, values);
      };
      GPUDevice.prototype.createCommandEncoder = function (...values) {
        self.seen.device = this;
        return createCommandEncoder.apply(this, values);
      };
    });
}

test('frames need no read-back, and a run whose device is destroyed ends as if it had not been', async () => {
  const bench = await openOnGpu(
    variantOf('three-bodies', { mesh: { generate: 'scottish', n: 10 }, time: { end: 3 } }),
  );
  const { page } = bench;
  await watchDevice(page);
  const [worker] = page.workers();
  const before = await bench.pixels();
  await bench.tick('Contours');
  await bench.choose('quantity', 'error');
  await bench.choose('quantity', 'value');
  await bench.press('Zoom in');
  expect(
    (await bench.pixels()).count((pixel, x, y) => colourGap(pixel, before.at(x, y)) > 20),
  ).toBeGreaterThan(5000);
  expect(await worker.evaluate(() => self.seen.readBacks)).toBe(0);

  await bench.tick('Full speed');
  await bench.press('Run');
  const [whole, probes, picture] = [
    await bench.summary(),
    await bench.download('Probes'),
    await bench.pixels(),
  ];
  expect(await worker.evaluate(() => self.seen.readBacks)).toBeGreaterThan(0);

  await bench.press('Reset');
  await bench.tick('Full speed', false);
  await page.click('#run');
  await page.waitForFunction(() => Number(document.getElementById('steps').textContent) > 20);
  await worker.evaluate(() => self.seen.device.destroy());
  const notice = await page.getByText('The GPU device was lost').textContent();
  expect(Number(/step (\d+)/.exec(notice)[1])).toBeGreaterThan(0);
  expect(Number(/step (\d+)/.exec(notice)[1])).toBeLessThan(whole.steps);
  await bench.tick('Full speed');
  expect({ ...(await bench.summary()), seconds: 0 }).toEqual({ ...whole, seconds: 0 });
  expect(String(await bench.download('Probes'))).toBe(String(probes));

  // A device that is lost again and again is given up.
  for (const words of [/with a new device.*t = 3,/, /on simd, without WebGPU.*t = 3,/]) {
    await worker.evaluate(() => self.seen.device.destroy());
    await page.getByText(words).waitFor();
    await bench.idle();
  }
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await expect.poll(async () => (await bench.pixels()).height).toBe(picture.height);
  await bench.idle();
  expect(await bench.text('#machine')).toMatch(/on simd .*drawn by the CPU/);
  // The two painters agree but for the edges of lines.
  expect((await bench.pixels()).count((pixel, x, y) => colourGap(pixel, picture.at(x, y)) > 90)).toBeLessThan(
    1500,
  );
});

test('the cross-check of gpu passes and draws its difference, and the benchmark names a software adapter', async () => {
  const bench = await openOnGpu(variantOf('bump', { mesh: { generate: 'delaunay', n: 10 } }));
  const { page } = bench;
  const isSoftware = await page.evaluate(
    async () => (await navigator.gpu.requestAdapter()).info.architecture === 'swiftshader',
  );
  expect(await bench.text('#adapter')).toMatch(isSoftware ? /swiftshader, a software adapter/ : /^WebGPU: ./);
  await bench.tab('Cross-check');
  await page.click('#check-start');
  expect(await bench.text('.verdict')).toBe('Passedswept on gpu agrees with the reference.');
  await bench.idle();
  const [[relative], [largest]] = [
    await bench.row('Relative L1 difference'),
    await bench.row('Largest difference'),
  ];
  expect(relative).toBeGreaterThan(1e-9);
  expect(relative).toBeLessThan(2e-6);
  expect(await bench.row('Steps compared')).toEqual([100]);
  expect(Number(await page.getAttribute('#high', 'placeholder')) / largest).toBeCloseTo(1.1, 0);
  const picture = await bench.pixels();
  expect(
    picture.count(([red, , blue], x) => x < picture.width * 0.7 && Math.abs(red - blue) > 60),
  ).toBeGreaterThan(500);

  await bench.tab('Benchmark');
  await page.selectOption('#bench-size', 'quick');
  await page.click('#bench-start');
  const { version, rows } = JSON.parse(
    await bench.saved(() => page.getByRole('button', { name: 'Download JSON' }).click()),
  );
  expect(version).toBe(1);
  expect([...new Set(rows.map(({ backend }) => backend))]).toEqual(['gpu', 'simd', 'reference']);
  expect(rows[0].software).toBe(isSoftware);
  const widths = await page
    .locator('.bars div')
    .evaluateAll((bars) => bars.map((bar) => Number.parseFloat(bar.style.width)));
  const fastest = Math.max(...rows.map((row) => row.cellStagesPerSecond));
  for (const [k, row] of rows.entries())
    expect(widths[k]).toBeCloseTo((100 * row.cellStagesPerSecond) / fastest, 1);
});
