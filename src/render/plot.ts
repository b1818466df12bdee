import { ABOVE, type Axis, BELOW, breadth, drawFrame, MARGIN, MUTED, makeAxis, RULE } from './axes.ts';
import { Canvas, DEFAULT_WIDTH, layoutWidth, type Rectangle } from './canvas.ts';
import { CATEGORY_COUNT, categoryColour } from './colour-maps.ts';
import { type LegendEntry, layOutLegend, SAMPLE_WIDTH } from './legend.ts';
import { drawText } from './text.ts';
import { finiteRange, formatNumber, type Range, widened } from './ticks.ts';

export interface Series {
  name: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** For measurements: the index of the series that they go with. They are drawn as dots in its colour. */
  observedOf?: number;
}

export interface LinePlotOptions {
  title: string;
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  logY?: boolean;
  /** A point that is not finite, or not positive on a logarithmic axis, leaves a gap. */
  series: readonly Series[];
  /** Orders p to show on a log-log plot, as guides y ∝ x^±p that fall the way the data do. */
  slopes?: readonly number[];
  /** Of the whole picture, in pixels. */
  width?: number;
}

type Point = [x: number, y: number];

const GRID = 0xe4e7eb;
const MINOR_GRID = 0xf3f4f6;
const DOT_RADIUS = 2.8;
const MOST_MARKERS = 30;
/** Drawn and skipped lengths. Colours repeat after ten series, and the pattern then changes. */
const DASHES: Point[] = [
  [Infinity, 0],
  [6, 5],
  [0.5, 4.5],
];
/** Regular polygons: corners, radius, and the angle of the first corner in turns. */
const MARKERS = [
  [16, 4.2, 0],
  [4, 5.2, 1 / 8],
  [3, 5.8, -1 / 4],
  [4, 5.4, 0],
  [3, 5.8, 1 / 4],
];

/** A PNG of lines, with a legend below them. */
export function linePlot(options: LinePlotOptions): Uint8Array {
  const { title, logX = false, logY = false, series, width: pixels = DEFAULT_WIDTH } = options;
  const width = layoutWidth(pixels);
  const drawable = (value: number, logarithmic: boolean): boolean =>
    Number.isFinite(value) && (value > 0 || !logarithmic);
  const lines = series.map(({ x, y }) =>
    Array.from(
      x,
      (_, i): Point => (drawable(x[i], logX) && drawable(y[i], logY) ? [x[i], y[i]] : [NaN, NaN]),
    ),
  );
  const guides = logX && logY ? orderGuides(lines, options.slopes ?? []) : [];
  const points = [...lines, ...guides.map(({ ends }) => ends)].flat();
  const rangeOf = (k: number, logarithmic: boolean, margin: number): Range =>
    padded(finiteRange(points.map((point) => point[k])), logarithmic, margin);
  const marked = lines.map((line) => line.length <= MOST_MARKERS);

  const height = Math.round(0.56 * width);
  const y = makeAxis({
    label: options.yLabel,
    range: rangeOf(1, logY, 0.05),
    length: height,
    upright: true,
    logarithmic: logY,
  });
  const left = MARGIN + breadth(y);
  const frame = { left, top: ABOVE, width: width - left - MARGIN - 14, height };
  const xRange = rangeOf(0, logX, marked.includes(true) ? 0.04 : 0);
  const x = makeAxis({ label: options.xLabel, range: xRange, length: frame.width, logarithmic: logX });
  const place = (point: Point): Point => [
    left + frame.width * x.share(point[0]),
    ABOVE + height * (1 - y.share(point[1])),
  ];

  const entries = series.map(
    ({ name, observedOf }, k): LegendEntry => ({
      name,
      sample(canvas, start, at) {
        if (observedOf !== undefined)
          return drawDots(
            canvas,
            [4, 15, 26].map((along) => [start + along, at]),
            observedOf,
          );
        drawLine(
          canvas,
          [
            [start, at],
            [start + SAMPLE_WIDTH, at],
          ],
          k,
        );
        if (marked[k]) drawMarker(canvas, [start + SAMPLE_WIDTH / 2, at], k);
      },
    }),
  );
  const legend = layOutLegend(entries, width - left - MARGIN);
  const canvas = new Canvas(pixels, ABOVE + height + BELOW + legend.height);
  drawGrid(canvas, frame, x, y);
  for (const { order, ends } of guides) drawGuide(canvas, ends.map(place), order);
  lines.forEach((line, k) => {
    const path = line.map(place);
    const { observedOf } = series[k];
    if (observedOf === undefined) drawLine(canvas, path, k);
    else drawDots(canvas, path.filter(isPresent), observedOf);
    if (marked[k] && observedOf === undefined)
      for (const point of path.filter(isPresent)) drawMarker(canvas, point, k);
  });
  drawFrame(canvas, title, frame, x, y);
  legend.draw(canvas, left, ABOVE + height + BELOW);
  return canvas.png();
}

function isPresent([x]: Point): boolean {
  return !Number.isNaN(x);
}

function padded(range: Range, logarithmic: boolean, margin: number): Range {
  const [low, high] = widened(
    logarithmic && range[0] <= range[1] ? [Math.log(range[0]), Math.log(range[1])] : range,
  );
  const extra = margin * high - margin * low;
  return logarithmic ? [Math.exp(low - extra), Math.exp(high + extra)] : [low - extra, high + extra];
}

/** Guides that fan out from below the last stretch of the lowest line, and so cross no data of a like order. */
function orderGuides(lines: Point[][], orders: readonly number[]): { order: number; ends: Point[] }[] {
  const runs = lines
    .map((line) => line.filter(isPresent).sort((a, b) => a[1] - b[1]))
    .filter((run) => run.length > 1);
  if (runs.length === 0) return [];
  const lowest = runs.reduce((best, run) => (run[0][1] < best[0][1] ? run : best));
  const [[fineX, fineY], [coarseX, coarseY]] = [lowest[0], lowest[lowest.length - 1]];
  if (fineX === coarseX) return [];
  const startX = fineX * (coarseX / fineX) ** 0.9;
  const endX = fineX * (coarseX / fineX) ** 0.6;
  const ratio = Math.min(endX / startX, startX / endX);
  const endY = 0.55 * fineY * (coarseY / fineY) ** 0.55;
  const startY = Math.min(
    endY / ratio ** Math.min(...orders.map(Math.abs)),
    0.55 * fineY * (coarseY / fineY) ** 0.85,
  );
  return orders.map((order) => ({
    order: Math.abs(order),
    ends: [
      [startX, startY],
      [endX, startY * ratio ** Math.abs(order)],
    ],
  }));
}

function drawGuide(canvas: Canvas, [[x0, y0], [x1, y1]]: Point[], order: number): void {
  canvas.stroke(RULE, (pen) => pen(x0, y0, x1, y1, 1.2));
  const style = { size: 13, colour: MUTED, anchor: x1 < x0 ? 1 : 0 };
  drawText(canvas, `order ${formatNumber(order, 3)}`, x1 + 6 * Math.sign(x1 - x0), y1 + 2, style);
}

function drawGrid(canvas: Canvas, { left, top, width, height }: Rectangle, x: Axis, y: Axis): void {
  for (const colour of [MINOR_GRID, GRID]) {
    const shares = (axis: Axis): number[] =>
      (colour === GRID ? axis.marks.map(({ value }) => value) : axis.minor).map(axis.share);
    for (const share of shares(x)) canvas.box(left + (width + 1) * share - 1, top, 1, height, colour);
    for (const share of shares(y)) canvas.box(left, top + (height + 1) * (1 - share) - 1, width, 1, colour);
  }
}

function drawLine(canvas: Canvas, path: Point[], k: number): void {
  const [drawn, skipped] = DASHES[Math.floor(k / CATEGORY_COUNT) % DASHES.length];
  canvas.stroke(categoryColour(k), (pen) => {
    let travelled = 0;
    for (let i = 1; i < path.length; i++) {
      const [[x0, y0], [x1, y1]] = [path[i - 1], path[i]];
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (!(length > 0)) continue;
      const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
      for (let dash = -(travelled % (drawn + skipped)); dash < length; dash += drawn + skipped) {
        const [from, to] = [Math.max(0, dash), Math.min(length, dash + drawn)];
        if (from < to) pen(x0 + from * dx, y0 + from * dy, x0 + to * dx, y0 + to * dy, 2);
      }
      travelled += length;
    }
  });
}

/** Dots that would cover the one before are left out. */
function drawDots(canvas: Canvas, points: Point[], k: number): void {
  let [lastX, lastY] = [-Infinity, 0];
  const dots = points.filter(([x, y]) => {
    if (Math.hypot(x - lastX, y - lastY) < 2 * DOT_RADIUS) return false;
    [lastX, lastY] = [x, y];
    return true;
  });
  for (const [colour, radius] of [
    [categoryColour(k), DOT_RADIUS],
    [0xffffff, DOT_RADIUS - 1.1],
  ]) {
    canvas.stroke(colour, (pen) => {
      for (const [x, y] of dots) pen(x, y, x, y, 2 * radius);
    });
  }
}

/** Markers of dashed lines are hollow. */
function drawMarker(canvas: Canvas, [x, y]: Point, k: number): void {
  const [corners, radius, start] = MARKERS[k % MARKERS.length];
  const polygon = (size: number): number[] =>
    Array.from({ length: corners }, (_, corner) => 2 * Math.PI * (start + corner / corners)).flatMap(
      (angle) => [x + size * Math.cos(angle), y + size * Math.sin(angle)],
    );
  canvas.fill([polygon(radius)], categoryColour(k));
  if (k >= CATEGORY_COUNT) canvas.fill([polygon(radius - 1.5 / Math.cos(Math.PI / corners))], 0xffffff);
}
