/** @module-tag slow */
// What is drawn, by WebGPU with the gpu back end and by the CPU with simd.
import { describe, expect, test } from 'vitest';
import { ABOVE, BELOW } from '../../src/web/paint/painter.ts';
import { colourGap, linkTo, shareOf, workbenchTests } from './support.ts';

const open = workbenchTests();

/** A ramp from 0 to 1 across a box at a UTM offset, where f32 steps by half a metre. It drifts 0.1 m a step. */
const [X0, Y0] = [500_000, 5_000_000];
const RAMP = {
  mesh: { generate: 'diagonal', n: 16, box: [X0, Y0, X0 + 8, Y0 + 8] },
  equation: { type: 'advection', velocity: [0, 1] },
  initial: { u: `(y - ${Y0}) / 8` },
  exact: { u: `(y - ${Y0}) / 8 - (x > ${X0 + 4} ? 0.5 : -0.5)` },
  boundaries: { bottom: { type: 'open', u: -1 }, '*': { type: 'open' } },
  time: { end: 1 },
};
/** The centroid of the lower left triangle of square (i, j), and its value. */
const centroid = (i, j) => [X0 + (i + 1 / 3) / 2, Y0 + (j + 1 / 3) / 2];
const valueIn = (j) => (j + 1 / 3) / 16;

async function openOn(backend, spec) {
  const bench = await open(linkTo(spec));
  if (backend === 'gpu') await bench.choose('backend', 'gpu');
  return bench;
}

describe.each([
  ['gpu', 'WebGPU'],
  ['simd', 'the CPU'],
])('with %s, drawn by %s', (backend, painter) => {
  test('colours, the bar, the pointer, the overlays and the error are where they belong', async () => {
    const bench = await openOn(backend, RAMP);
    if (backend === 'simd' && (await bench.text('#adapter')).includes('software'))
      expect(await bench.text('#machine')).toContain(painter);
    if (backend === 'gpu') expect(await bench.text('#machine')).toMatch(/on gpu .*drawn by WebGPU/);
    const at = await bench.projection();
    const plain = await bench.pixels();
    for (const [i, j] of [
      [0, 0],
      [3, 5],
      [15, 15],
      [9, 12],
    ]) {
      expect(shareOf(plain.at(...at(...centroid(i, j))))).toBeCloseTo(valueIn(j), 2);
    }
    const [barX, barY] = at(X0 + 8, Y0 + 6);
    expect(shareOf(plain.at(barX + 20, barY))).toBeCloseTo(0.75, 1);
    const reading = await bench.hover(...at(...centroid(3, 5)));
    expect(reading.values[0]).toBeCloseTo(valueIn(5), 6);
    expect(reading.y).toBeCloseTo(centroid(3, 5)[1], 1);
    await bench.page.mouse.move(0, 0);

    /** The rows between two heights at which a column of the picture differs from the plain one. */
    const changedRows = async (x, from, to) => {
      const now = await bench.pixels();
      const [[column, top], [, bottom]] = [at(x, to), at(x, from)];
      const rows = Array.from({ length: Math.floor(bottom - top) }, (_, k) => Math.ceil(top) + k);
      return rows.filter((row) => colourGap(now.at(column, row), plain.at(column, row)) > 20);
    };
    const expectLinesAt = (rows, heights) => {
      const expected = heights.map((y) => at(X0, y)[1]);
      for (const row of rows)
        expect(Math.min(...expected.map((y) => Math.abs(row + 0.5 - y)))).toBeLessThan(2);
      for (const y of expected)
        expect(Math.min(...rows.map((row) => Math.abs(row + 0.5 - y)))).toBeLessThan(1.5);
    };
    await bench.tick('Mesh lines');
    expectLinesAt(
      await changedRows(X0 + 2.25, Y0 + 1.1, Y0 + 1.9),
      [1.25, 1.5, 1.75].map((y) => Y0 + y),
    );
    await bench.tick('Mesh lines', false);
    await bench.tick('Contours');
    expectLinesAt(
      await changedRows(X0 + 2.25, Y0 + 2, Y0 + 4.4),
      [3.5, 4.5, 5.5].map((k) => Y0 + (8 * k) / 11),
    );
    await bench.tick('Contours', false);

    await bench.choose('colours', 'magma');
    expect(shareOf((await bench.pixels()).at(...at(...centroid(3, 5))), 'magma')).toBeCloseTo(valueIn(5), 2);
    await bench.page.locator('#high').fill('2');
    await bench.page.keyboard.press('Enter');
    await bench.idle();
    expect(shareOf((await bench.pixels()).at(...at(...centroid(3, 5))), 'magma')).toBeCloseTo(
      valueIn(5) / 2,
      2,
    );

    await bench.choose('colours', '');
    await bench.choose('quantity', 'error');
    const error = await bench.pixels();
    expect(shareOf(error.at(...at(...centroid(3, 5))), 'blue-red')).toBeLessThan(0.01);
    expect(shareOf(error.at(...at(...centroid(12, 5))), 'blue-red')).toBeGreaterThan(0.99);
    expect((await bench.hover(...at(...centroid(12, 5)))).values[0]).toBeCloseTo(0.5, 5);

    // What flows in at the bottom lies below the initial range. An odd number of steps swaps the solver's copies.
    await bench.choose('quantity', 'value');
    await bench.tick('Outside initial range');
    expect(colourGap((await bench.pixels()).at(...at(...centroid(6, 0))), BELOW)).toBeGreaterThan(100);
    await bench.press('Step');
    const marked = await bench.pixels();
    expect(marked.at(...at(...centroid(6, 0)))).toEqual(BELOW);
    expect(shareOf(marked.at(...at(...centroid(6, 8))))).toBeGreaterThan(0);
    expect(marked.count((pixel, _, y) => y > at(X0, Y0 + 8)[1] && colourGap(pixel, ABOVE) === 0)).toBe(0);
    expect((await bench.row('Outside initial range'))[0]).toBeGreaterThanOrEqual(16);
  });

  test('a cell edge stays under the pointer when zoomed ten thousand times, and moves with a drag', {
    tags: 'long',
  }, async () => {
    const bench = await openOn(backend, { ...RAMP, initial: { u: `y > ${Y0 + 5.5}` } });
    const { page } = bench;
    const corner = await bench.canvas().boundingBox();
    const [x, y] = (await bench.projection())(X0 + 2.25, Y0 + 5.5).map(Math.round);
    const edgeRow = async () => {
      await page.mouse.move(0, 0);
      await bench.idle();
      const picture = await bench.pixels();
      return (
        y -
        60 +
        Array.from({ length: 120 }, (_, k) => shareOf(picture.at(x, y - 60 + k))).findLastIndex(
          (share) => share > 0.9,
        ) +
        1
      );
    };
    let row = y;
    for (let turn = 0; turn < 3; turn++) {
      await page.mouse.move(corner.x + x, corner.y + row);
      await page.mouse.wheel(0, -1330);
      await expect
        .poll(async () => (await bench.hover(x, row + 30)).y)
        .toBeGreaterThan(Y0 + 5.5 - 0.1 / 20 ** turn);
      row = await edgeRow();
      expect(Math.abs(row - y)).toBeLessThan(50);
    }
    const [above, below] = [await bench.hover(x, row - 3), await bench.hover(x, row + 3)];
    expect([above.values, below.values]).toEqual([[1], [0]]);
    expect(above.y - (Y0 + 5.5)).toBeGreaterThan(0);
    expect(below.y - (Y0 + 5.5)).toBeLessThan(0);
    expect(above.y - below.y).toBeLessThan(2e-5);

    const shift = row > y ? -20 : 20;
    await page.mouse.down();
    await page.mouse.move(corner.x + x, corner.y + row + 3 + shift);
    await page.mouse.up();
    expect(Math.abs((await edgeRow()) - row - shift)).toBeLessThanOrEqual(1);
  });
});

test('derived, gradient and peak fields on the device equal those worked out on the host', {
  tags: 'long',
}, async () => {
  const mesh = { generate: 'delaunay', n: 10 };
  const common = { mesh, boundaries: { '*': { type: 'wall' } }, time: { end: 0.02 } };
  const bench = await openOn('gpu', {
    ...common,
    equation: { type: 'euler' },
    initial: { rho: '1 + x * y', p: '2 - x' },
  });
  const compare = async (fields) => {
    await bench.tick('Full speed');
    await bench.press('Run');
    const [header, ...lines] = String(await bench.download('Cell values'))
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const cell = lines.map((line) => line.map(Number)).find(([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.1);
    const pixel = (await bench.projection())(cell[0], cell[1]);
    for (const field of fields) {
      await bench.choose('field', field);
      expect((await bench.hover(...pixel)).values[0] / cell[header.indexOf(field)], field).toBeCloseTo(1, 4);
    }
  };
  await compare(['e', 'schlieren']);
  await bench.go(
    linkTo({
      ...common,
      equation: { type: 'shallow-water' },
      initial: { h: '2 - 4 * ((x - 0.5)^2 + (y - 0.5)^2) * 0.9' },
    }),
  );
  await compare(['maxDepth', 'h']);
});

describe.each(['gpu', 'simd'])('polygons with %s', (backend) => {
  test('each rectangle has one colour and lines round it only, and only suitable schemes are offered', async () => {
    const bench = await openOn(backend, { ...RAMP, mesh: { ...RAMP.mesh, generate: 'rectangles', n: 4 } });
    expect(await bench.page.locator('#scheme option').count()).toBe(7);
    const at = await bench.projection();
    await bench.tick('Mesh lines');
    const pixels = await bench.pixels();
    const colourAt = (x, y) => pixels.at(...at(X0 + x, Y0 + y));
    for (const [x, y] of [
      [2.3, 2.3],
      [3, 3],
      [2.3, 3.7],
      [3.7, 3],
    ])
      expect(shareOf(colourAt(x, y))).toBeCloseTo(1 / 3, 1);
    const acrossSide = [-1, 0, 1].map((pixel) =>
      pixels.at(at(X0 + 4, Y0 + 3)[0] + pixel, at(X0 + 4, Y0 + 3)[1]),
    );
    expect(Math.max(...acrossSide.map((colour) => colourGap(colour, colourAt(3, 3))))).toBeGreaterThan(20);
    expect((await bench.hover(...at(X0 + 3.5, Y0 + 2.5))).values[0]).toBeCloseTo(3 / 8, 6);
  });
});

test('terrain and schlieren are shaded alike by WebGPU and by the CPU', { tags: 'long' }, async () => {
  const common = {
    mesh: { generate: 'delaunay', n: 12 },
    boundaries: { '*': { type: 'wall' } },
    time: { end: 1 },
  };
  const cases = [
    ['terrain', { equation: { type: 'shallow-water', bed: 'sin(5 * x) * y' }, initial: { level: 0.2 } }],
    ['schlieren', { equation: { type: 'euler' }, initial: { rho: '2 + tanh(9 * (x - y))', p: 1 } }],
  ];
  for (const [shading, spec] of cases) {
    const bench = await open(`${linkTo({ ...common, ...spec })}&backend=gpu&on=${shading}`);
    const onGpu = await bench.pixels();
    await bench.choose('backend', 'simd');
    const onCpu = await bench.pixels();
    await bench.tick(shading, false);
    // The two may give a pixel on an edge to different cells.
    const near = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy]));
    const differing = (other) =>
      onGpu.count((pixel, x, y) => !near.some(([dx, dy]) => colourGap(pixel, other.at(x + dx, y + dy)) <= 8));
    expect(differing(onCpu), shading).toBeLessThan(100);
    expect(differing(await bench.pixels()), shading).toBeGreaterThan(20_000);
  }
});
