// Sliders, the brush, probes and sections by hand, and the timeline.
import { expect, test } from 'vitest';
import { pixelsOf } from './driver.ts';
import { colourGap, linkTo, variantOf, workbenchTests } from './support.ts';

const open = workbenchTests();

/** What has entered is the integral of `speed`. */
const CHANNEL = {
  version: 2,
  constants: { speed: 1, start: 0 },
  sliders: { speed: [0, 2], start: [0, 1] },
  mesh: { generate: 'diagonal', n: [40, 20], box: [0, 0, 2, 1] },
  equation: { type: 'advection', velocity: ['speed', 0] },
  initial: { u: 'start' },
  boundaries: { left: { type: 'open', u: 1 }, right: { type: 'open' }, '*': { type: 'wall' } },
  time: { end: 0.5 },
  exact: { u: 'x < speed * t ? 1 : start' },
};
const BASIN = {
  version: 2,
  mesh: { generate: 'delaunay', n: 30, box: [0, 0, 100, 100] },
  equation: { type: 'shallow-water', bed: 'x / 40' },
  initial: { level: 2 },
  boundaries: { '*': { type: 'wall' } },
  time: { end: 6 },
};

async function finish(bench) {
  await bench.tick('Full speed');
  await bench.press('Run');
  return bench.summary();
}

async function slideAndCheck(backend) {
  const bench = await open(`${linkTo(CHANNEL)}&backend=${backend}`);
  const worker = bench.page.workers().find((each) => !each.url().startsWith('blob:'));
  await worker.evaluate(() => {
    self.compiled = 0;
    for (const [owner, name] of [
      [WebAssembly, 'instantiate'],
      [GPUDevice.prototype, 'createShaderModule'],
    ]) {
      const original = owner[name];
      owner[name] = function (...values) {
        self.compiled++;
        return original.apply(this, values);
      };
    }
  });
  for (let step = 0; step < 3; step++) await bench.press('Step');
  const { time } = await bench.summary();
  await bench.slide('speed', 2);
  expect(await bench.text('#live')).toContain('changed on its way');
  expect(await bench.row('L1 error')).toEqual([]);
  await bench.press('Step');
  await bench.slide('speed', 2);
  expect(await worker.evaluate(() => self.compiled)).toBe(0);
  const { budget, backend: used, fields, notes } = await finish(bench);
  expect([fields.u.l1, notes.at(-1)]).toEqual([undefined, expect.stringContaining('changed this run')]);
  expect(used).toBe(backend);
  expect(budget.u.final).toBeCloseTo(time + 2 * (0.5 - time), 5);
  expect(budget.u.residual).toBeLessThan(1e-6);

  await bench.slide('start', 0.25);
  expect(await bench.summary()).toMatchObject({ time: 0, fields: { u: { min: 0.25, max: 0.25, l1: 0 } } });
  expect(JSON.parse(await bench.caseText()).constants).toEqual({ speed: 2, start: 0.25 });
}

test('a slider acts during a run without compiling, and one for the start begins it again', () =>
  slideAndCheck('simd'));
test.for(['gpu', 'reference'])('sliders act on %s too', { tags: 'slow' }, slideAndCheck);

test('painted water is in the budget, and a probe and a section join a run as it stands', {
  tags: 'slow',
}, async () => {
  const bench = await open(
    linkTo({
      ...BASIN,
      constants: { g: 9.81 },
      sliders: { g: [1, 20] },
      equation: { ...BASIN.equation, gravity: 'g' },
      time: { end: 12 },
    }),
  );
  const at = await bench.projection();
  const pixels = await bench.pixels();
  const [dry, wet] = [pixels.at(...at(92, 50)), pixels.at(...at(40, 50))];
  expect([dry[0] > dry[2], wet[0] < wet[2]], 'ground is warm and water blue').toEqual([true, true]);

  await bench.press('Paint');
  await bench.page.fill('#brush-value', '0.5');
  await bench.stroke(at, [20, 30], [20, 50], [20, 70]);
  // The share is 1 to half the radius and then falls as a smoothstep: 3/4 of a band, and 0.575 of a disc.
  const radius = 22 / ((at(100, 0)[0] - at(0, 0)[0]) / 100);
  const painted = (await bench.summary()).budget.h;
  expect(painted.sources / (0.5 * (40 * 1.5 * radius + 0.575 * Math.PI * radius ** 2))).toBeCloseTo(1, 1);
  expect(painted.final - painted.initial).toBeCloseTo(painted.sources, 4);

  await bench.press('Step');
  const before = await bench.summary();
  await bench.press('Probe');
  await bench.stroke(at, [30, 50]);
  await bench.press('Section');
  await bench.stroke(at, [40, -1], [40, 101]);
  await bench.slide('g', 5);
  expect(await bench.summary()).toMatchObject({ time: before.time, fields: { h: before.fields.h } });
  const { budget, probes, sections } = await finish(bench);
  expect(budget.h.residual).toBeLessThan(1e-7);
  expect(probes.P1.bed).toBeCloseTo(0.75, 1);
  const cells = String(await bench.download('Cell values'))
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const [[line]] = JSON.parse(await bench.caseText()).sections.S1;
  const gained = cells.reduce(
    (sum, [x, , area, h]) => sum + (x > line ? area * (h - Math.max(0, 2 - x / 40)) : 0),
    0,
  );
  expect(gained).toBeGreaterThan(20);
  expect(sections.S1.h.total / gained).toBeCloseTo(1, 1);
});

test('the timeline goes back and runs on to the same bits, outlasts a reload, and makes a video', {
  tags: 'slow',
}, async () => {
  const bench = await open(
    linkTo({ ...BASIN, title: 'Slosh', initial: { level: '2 + (x < 30)' }, probes: { a: [50, 50] } }),
  );
  const { page } = bench;
  await bench.press('Run');
  const [whole, probes] = [await bench.summary(), String(await bench.download('Probes'))];
  await bench.slide('Timeline', 0.4);
  const { time, fields } = await bench.summary();
  expect(Math.abs(time - 2.4)).toBeLessThan(0.3);

  const video = await bench.download('Video');
  const length = await page
    .context()
    .newPage()
    .then((blank) =>
      blank
        .evaluate(
          (bytes) =>
            new Promise((resolve, reject) => {
              const src = URL.createObjectURL(
                new Blob([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))]),
              );
              const player = Object.assign(document.createElement('video'), {
                src,
                onerror: reject,
                onloadeddata: () => resolve([player.videoWidth, player.duration > 1.9]),
              });
            }),
          video.toString('base64'),
        )
        .finally(() => blank.close()),
    );
  expect(length).toEqual([1280, true]);
  const picture = pixelsOf(await bench.download('Picture'));
  expect(picture.width).toBe(3200);
  expect(
    picture.count((pixel, x, y) => y < 130 && x < 600 && colourGap(pixel, [255, 255, 255]) > 100),
    'a title',
  ).toBeGreaterThan(1000);

  await page.reload();
  await bench.idle();
  expect(await bench.summary()).toMatchObject({ time, fields });
  expect({ ...(await finish(bench)), seconds: 0 }).toEqual({ ...whole, seconds: 0 });
  expect(String(await bench.download('Probes'))).toBe(probes);
});

test('arrows point with the flow, and particles are carried by it', { tags: 'slow' }, async () => {
  const bench = await open(
    linkTo({
      ...CHANNEL,
      sliders: undefined,
      equation: { type: 'advection', velocity: [0, 'x > 1'] },
      boundaries: { '*': { type: 'open', u: 0 } },
    }),
  );
  const [middle] = (await bench.projection())(1, 0);
  const plain = await bench.pixels();
  await bench.tick('Arrows');
  const arrows = await bench.pixels();
  const isNew = (picture, x, y) =>
    y > 0.3 * plain.height && y < 0.6 * plain.height && colourGap(picture.at(x, y), plain.at(x, y)) > 150;
  expect(arrows.count((_, x, y) => x < middle - 9 && isNew(arrows, x, y))).toBe(0);
  expect(arrows.count((_, x, y) => isNew(arrows, x, y) && isNew(arrows, x, y + 8))).toBeGreaterThan(
    2 * arrows.count((_, x, y) => isNew(arrows, x, y) && isNew(arrows, x + 8, y)) + 100,
  );
  await bench.tick('Arrows', false);
  await bench.tick('Particles');
  const before = await bench.pixels();
  await bench.press('Step');
  const after = await bench.pixels();
  const moved = (side) =>
    after.count((_, x, y) => side * (x - middle) > 20 && isNew(after, x, y) !== isNew(before, x, y));
  expect(moved(1)).toBeGreaterThan(5 * moved(-1) + 100);
});

test('a tracer that is painted beyond its data keeps its new bounds, and a run repeats if asked', {
  tags: 'slow',
}, async () => {
  const bench = await open(linkTo(variantOf('bump', { time: { end: 1 } })));
  await bench.press('Paint');
  await bench.page.fill('#brush-value', '5');
  await bench.stroke(await bench.projection(), [0.7, 0.5], [0.7, 0.6]);
  const { fields, budget } = await finish(bench);
  expect(fields.u.min).toBeGreaterThan(-1e-6);
  expect(fields.u.max).toBeLessThan(5 + 1e-5);
  expect(fields.u.max).toBeGreaterThan(3);
  expect(budget.u.residual).toBeLessThan(1e-6);

  await bench.tick('Full speed', false);
  await bench.tick('Repeat');
  await bench.page.click('#run');
  for (const isLate of [false, true, false])
    await bench.page.waitForFunction(
      (late) => Number(document.getElementById('time').textContent) > 0.5 === late,
      isLate,
    );
  await bench.press('Pause');
  expect((await bench.summary()).budget.u.sources).toBe(0);
});
