// Ground under a map of water, and what helps to read such a map.
import { type Box, boxesMeet } from '../mesh/box.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { distance, type Point } from '../mesh/mesher/outline.ts';
import { nextSide, sidesOf } from '../mesh/sides.ts';
import { INK } from './axes.ts';
import type { Canvas } from './canvas.ts';
import { meansAroundPoints } from './cells.ts';
import { type LegendEntry, SAMPLE_WIDTH } from './legend.ts';
import type { MapView } from './map-view.ts';
import { drawText, shortened, textWidth } from './text.ts';
import { formatNumber } from './ticks.ts';

/** Slopes are exaggerated until the steepest tenth have at least this one. */
const SHOWN_SLOPE = 0.6;

/** By cell: how brightly a sun in the north-west lights the ground, from 0 to 1. Flat ground has 0.7. */
export function hillshade(mesh: Mesh, heights: ArrayLike<number>): Float64Array {
  const { means, places } = meansAroundPoints(mesh, heights);
  const { corners } = mesh;
  // The plane that best fits the corners' means, each at its own place.
  const slopes = Array.from(mesh.areas, (_, cell) => {
    let [xx, xy, yy, xz, yz] = [0, 0, 0, 0, 0];
    for (const side of sidesOf(mesh, cell)) {
      const [a, b] = [corners[side], corners[nextSide(mesh, side)]];
      const [x, y, z] = [
        places[2 * b] - places[2 * a],
        places[2 * b + 1] - places[2 * a + 1],
        means[b] - means[a],
      ];
      [xx, xy, yy, xz, yz] = [xx + x * x, xy + x * y, yy + y * y, xz + x * z, yz + y * z];
    }
    const damping = 1e-3 * mesh.areas[cell];
    const determinant = (xx + damping) * (yy + damping) - xy * xy;
    return [((yy + damping) * xz - xy * yz) / determinant, ((xx + damping) * yz - xy * xz) / determinant];
  });
  const sizes = Float64Array.from(slopes, ([x, y]) => Math.hypot(x, y)).sort();
  const stretch = Math.min(Math.max(SHOWN_SLOPE / sizes[Math.floor(0.9 * sizes.length)], 1), 1000);
  return Float64Array.from(slopes, ([x, y]) =>
    Math.max(0, (0.5 * stretch * (x - y) + Math.SQRT1_2) / Math.hypot(stretch * x, stretch * y, 1)),
  );
}

function placeIn({ frame, x, y }: MapView, [east, north]: Point): Point {
  return [frame.left + frame.width * x.share(east), frame.top + frame.height * (1 - y.share(north))];
}

const LEVEE_COLOUR = 0xb3261e;

export const LEVEE_ENTRY: LegendEntry = {
  name: 'levee',
  sample: (canvas, x, y) => canvas.stroke(LEVEE_COLOUR, (pen) => pen(x, y, x + SAMPLE_WIDTH, y, 2)),
};

/** They are drawn in short pieces, so that those off the mesh can be left out. */
export function drawLevees(
  canvas: Canvas,
  view: MapView,
  lines: Point[][],
  locate: (x: number, y: number) => number,
): void {
  canvas.stroke(LEVEE_COLOUR, (pen) => {
    for (const [from, to] of lines.flatMap((line) => line.slice(1).map((end, k) => [line[k], end]))) {
      const pieces = Math.min(Math.ceil(distance(placeIn(view, from), placeIn(view, to)) / 2), 1e4);
      const at = (piece: number): Point => [
        from[0] + (piece / pieces) * (to[0] - from[0]),
        from[1] + (piece / pieces) * (to[1] - from[1]),
      ];
      for (let k = 0; k < pieces; k++)
        if (locate(...at(k + 0.5)) >= 0) pen(...placeIn(view, at(k)), ...placeIn(view, at(k + 1)), 2);
    }
  });
}

/** More names than this would hide the map. */
const MOST_NAMES = 30;

/** Each name stands on the first side of its dot where it covers no other. */
export function drawGauges(canvas: Canvas, view: MapView, gauges: ReadonlyMap<string, Point>): void {
  const { frame } = view;
  const dots = [...gauges.values()].map((at) => placeIn(view, at));
  const taken = dots.map(([x, y]) => [x - 5, y - 5, x + 5, y + 5]);
  for (const [colour, width] of [
    [0xffffff, 11],
    [INK, 7],
  ]) {
    canvas.stroke(colour, (pen) => {
      for (const [x, y] of dots) pen(x, y, x, y, width);
    });
  }
  for (const [index, whole] of gauges.size <= MOST_NAMES ? [...gauges.keys()].entries() : []) {
    const [name, [x, y]] = [shortened(whole, 13, 120), dots[index]];
    const width = textWidth(name, 13) + 8;
    const boxes = [
      [8, -9],
      [-8 - width, -9],
      [-width / 2, -26],
      [-width / 2, 8],
    ].map(([dx, dy]) => [x + dx, y + dy, x + dx + width, y + dy + 18]);
    const isClear = (box: number[]): boolean =>
      box[0] >= frame.left &&
      box[2] <= frame.left + frame.width &&
      !taken.some((other) => boxesMeet(box as Box, other as Box));
    const box = boxes.find(isClear) ?? boxes[0];
    taken.push(box);
    canvas.box(box[0], box[1], width, 18, 0xffffff);
    drawText(canvas, name, box[0] + 4, box[1] + 9, { size: 13, colour: INK });
  }
}

/** In the lower right corner of a map that is `span` wide. */
export function drawScaleBar(canvas: Canvas, { frame }: MapView, span: number, unit = ''): void {
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const length = power * ([5, 2].find((factor) => factor * power <= span / 4) ?? 1);
  const label =
    unit === 'm' && length >= 1000
      ? `${formatNumber(length / 1000)} km`
      : `${formatNumber(length, 3)} ${unit}`.trim();
  const width = (frame.width * length) / span;
  const [left, bottom] = [frame.left + frame.width - width - 18, frame.top + frame.height - 12];
  canvas.box(left - 8, bottom - 26, width + 16, 32, 0xffffff);
  canvas.box(left, bottom - 3, width, 3, INK);
  for (const end of [left, left + width - 1]) canvas.box(end, bottom - 8, 1, 8, INK);
  drawText(canvas, label, left + width / 2, bottom - 15, { size: 13, colour: INK, anchor: 0.5 });
}
