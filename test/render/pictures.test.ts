import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { Canvas } from '../../src/render/canvas.ts';
import { NO_VALUE_COLOUR, traceContours } from '../../src/render/cells.ts';
import { categoryColour, colourTable } from '../../src/render/colour-maps.ts';
import { fitView } from '../../src/render/map-view.ts';
import { fieldPicture, meshPicture } from '../../src/render/picture.ts';
import { linePlot } from '../../src/render/plot.ts';
import { encodePng } from '../../src/render/png.ts';
import { drawText } from '../../src/render/text.ts';

const [LOWEST, HIGHEST] = [0x440154, 0xfde725];
const LABELS = { title: 'Title', label: 'u', width: 480 };

function read(png) {
  const { width, height, data, palette } = decode(png);
  const colours = palette.map(([red, green, blue]) => (red << 16) | (green << 8) | blue);
  const pixels = new Int32Array(data).map((entry) => colours[entry]);
  /** How many pixels have a colour, and their mean position. */
  const find = (colour) => {
    let [count, x, y] = [0, 0, 0];
    for (let at = pixels.indexOf(colour); at >= 0; at = pixels.indexOf(colour, at + 1)) {
      [count, x, y] = [count + 1, x + (at % width), y + Math.floor(at / width)];
    }
    return { count, x: x / count, y: y / count };
  };
  return { width, height, pixels, find };
}

const meshOf = (box, kind = 'scottish', n = 8) => buildMesh(generate(kind, n, n, box));
const sample = (mesh, field) =>
  mesh.areas.map((_, i) => field(mesh.centroids[2 * i], mesh.centroids[2 * i + 1]));
const ink = (canvas) => canvas.pixels.reduce((sum, pixel) => sum + 1 - (pixel & 255) / 255, 0);

describe('fieldPicture', () => {
  test.each([
    [0, 1],
    [5e6, 10],
    [0, 1e-6],
  ])('shows the upper right quarter in its place, at offset %d and size %d', (origin, size) => {
    const mesh = meshOf([origin, origin, origin + size, origin + size]);
    const values = sample(mesh, (x, y) => +(Math.min(x, y) > origin + size / 2));
    const picture = read(fieldPicture(mesh, values, LABELS));
    const [low, high] = [picture.find(LOWEST), picture.find(HIGHEST)];
    expect(picture.width).toBe(480);
    expect(low.count / high.count).toBeCloseTo(3, 1);
    const side = Math.sqrt(low.count + high.count);
    expect((high.x - low.x) / side).toBeCloseTo(1 / 3, 1);
    expect((low.y - high.y) / side).toBeCloseTo(1 / 3, 1);
  });

  test.each([6, 200])('leaves no gap between cells, larger or smaller than a pixel (n = %d)', (n) => {
    const mesh = meshOf([0, 0, 1, 1], 'delaunay', n);
    const { pixels, width, find } = read(
      fieldPicture(
        mesh,
        sample(mesh, () => NaN),
        LABELS,
      ),
    );
    const [x, y] = [find(NO_VALUE_COLOUR).x, find(NO_VALUE_COLOUR).y].map(Math.round);
    for (let j = y - 120; j < y + 120; j++) {
      expect([...new Set(pixels.subarray(j * width + x - 120, j * width + x + 120))]).toEqual([
        NO_VALUE_COLOUR,
      ]);
    }
  });

  test('gives a constant the middle colour, and stretches a thin strip', () => {
    const mesh = meshOf([0, 0, 1000, 1]);
    const [red, green, blue] = colourTable('grey').subarray(4 * 128);
    const picture = read(
      fieldPicture(
        mesh,
        sample(mesh, () => 0),
        { ...LABELS, colourMap: 'grey' },
      ),
    );
    expect(picture.find((red << 16) | (green << 8) | blue).count).toBeGreaterThan(300 * 90);
  });

  test('refuses an unknown colour map and an absurd width', () => {
    const mesh = meshOf([0, 0, 1, 1]);
    expect(() => fieldPicture(mesh, mesh.areas, { ...LABELS, colourMap: 'virdis' })).toThrow('"viridis"?');
    expect(() => fieldPicture(mesh, mesh.areas, { ...LABELS, width: 1e6 })).toThrow('8000 pixels');
  });

  test('contours of a linear field are straight on an irregular mesh', () => {
    const mesh = meshOf([0, 0, 1, 1], 'delaunay');
    const view = fitView([0, 0, 1, 1], 900, 0);
    const ends = [];
    traceContours(
      (x0, _, x1) => ends.push(x0, x1),
      view,
      mesh,
      sample(mesh, (x) => x),
      [0.3],
    );
    expect(ends.length).toBeGreaterThan(20);
    for (const x of ends) expect(x).toBeCloseTo(view.frame.left + 0.3 * view.frame.width, 3);
  });
});

test('meshPicture colours each boundary on its own side', () => {
  const mesh = meshOf([0, 0, 1, 1]);
  const picture = read(meshPicture(mesh, LABELS));
  const { left, right, bottom, top } = Object.fromEntries(
    mesh.boundaries.map(({ name }, k) => [name, picture.find(categoryColour(k))]),
  );
  expect(right.x - left.x).toBeGreaterThan(250);
  expect(bottom.y - top.y).toBeGreaterThan(250);
});

describe('linePlot', () => {
  const plot = (series, more = {}) =>
    read(linePlot({ title: '', xLabel: 'x', yLabel: 'y', width: 480, series, ...more }));
  const x = Array.from({ length: 50 }, (_, i) => i + 1);
  const level = (value) => ({ name: `${value}`, x, y: x.map(() => value) });

  test('spaces decades evenly on a logarithmic axis', () => {
    const picture = plot([1, 10, 100].map(level), { logY: true });
    const rowOf = (k) => {
      const column = picture.pixels.filter((_, at) => at % 480 === 440);
      const distance = (pixel) =>
        [0, 8, 16].reduce(
          (sum, s) => sum + Math.abs(((pixel >> s) & 255) - ((categoryColour(k) >> s) & 255)),
          0,
        );
      return column.findIndex((pixel) => distance(pixel) < 90);
    };
    expect(rowOf(0) - rowOf(1)).toBeGreaterThan(100);
    expect(Math.abs(rowOf(0) - 2 * rowOf(1) + rowOf(2))).toBeLessThanOrEqual(2);
  });

  test('leaves out what cannot be drawn', () => {
    const broken = (y) =>
      plot([{ name: 'a', x: [1, 2, 3, 4], y: [1, y, 3, 4] }], { logX: true, logY: true, slopes: [1] });
    expect(Buffer.from(broken(-1).pixels.buffer).equals(Buffer.from(broken(NaN).pixels.buffer))).toBe(true);
    expect(broken(Infinity).find(categoryColour(0)).count).toBeLessThan(
      broken(2).find(categoryColour(0)).count,
    );
  });

  test('grows to hold a long legend, and survives having no data', () => {
    expect(plot(x.slice(0, 20).map(level)).height).toBeGreaterThan(plot([], { logY: true }).height + 40);
  });
});

describe('drawing', () => {
  test('shapes are shaded by the area that they cover', () => {
    const [triangle, line] = [new Canvas(900, 60), new Canvas(900, 60)];
    triangle.fill([[10.3, 5.1, 50.3, 12.6, 10.3, 45.1]], 0);
    line.stroke(0, (pen) => pen(10, 10, 130, 45, 2));
    expect(ink(triangle)).toBeCloseTo(800, 0);
    expect(ink(line)).toBeCloseTo(2 * 125 + Math.PI, -1);
  });

  test('every printable ASCII character has a shape of its own, and so has the fallback', () => {
    const characters = [...Array.from({ length: 95 }, (_, k) => String.fromCharCode(32 + k)), '漢'];
    const shapes = characters.map((character) => {
      const canvas = new Canvas(320, 30);
      drawText(canvas, character, 5, 15, { size: 20, colour: 0 });
      return canvas.pixels.join();
    });
    expect(new Set(shapes).size).toBe(96);
  });

  test('a palette keeps a whole colour map, blended with black, within a few levels', () => {
    const table = colourTable('viridis');
    const channel = (at, c) => Math.round(table[4 * (at % 256) + c] * (at < 256 * 60 ? 1 : 0.5));
    const pixels = Int32Array.from(
      { length: 256 * 64 },
      (_, at) => (channel(at, 0) << 16) | (channel(at, 1) << 8) | channel(at, 2),
    );
    const errors = read(encodePng(256, 64, pixels)).pixels.map((pixel, at) =>
      Math.max(...[0, 1, 2].map((c) => Math.abs(((pixel >> (16 - 8 * c)) & 255) - channel(at, c)))),
    );
    expect(Math.max(...errors)).toBeLessThanOrEqual(4);
  });
});
