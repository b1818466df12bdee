import { boundingBox, cellLocator } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Point } from '../mesh/mesher/outline.ts';
import { type Axis, BELOW, breadth, drawAxis, drawBorder, drawFrame, INK, MARGIN, makeAxis } from './axes.ts';
import { Canvas, DEFAULT_WIDTH, layoutWidth, type Rectangle } from './canvas.ts';
import {
  FIRST_GROUND_SHADE,
  groundColour,
  NO_VALUE_COLOUR,
  NO_VALUE_SHADE,
  paintCells,
  sideTracer,
  traceContours,
} from './cells.ts';
import { type ColourMapName, categoryColour, colourTable } from './colour-maps.ts';
import { type LegendEntry, layOutLegend, SAMPLE_WIDTH } from './legend.ts';
import { fitView, type MapView } from './map-view.ts';
import { drawGauges, drawLevees, drawScaleBar, LEVEE_ENTRY } from './terrain.ts';
import { finiteRange, type Range, widened } from './ticks.ts';

export interface FieldPictureOptions {
  title: string;
  /** What the colour bar measures. */
  label: string;
  /** The values at the ends of the colour bar; by default the least and the greatest. */
  range?: Range;
  colourMap?: ColourMapName;
  /** Contour lines: how many, evenly spaced within the range, or their levels. */
  contours?: number | readonly number[];
  /** By cell: its `hillshade`. Ground then shows wherever there is no value, and the map gets a scale bar. */
  ground?: ArrayLike<number>;
  /** Of x and y. */
  unit?: string;
  levees?: Point[][];
  gauges?: ReadonlyMap<string, Point>;
  /** A place to draw a ring round. */
  ring?: readonly [number, number];
  /** Of the whole picture, in pixels. */
  width?: number;
}

const BAR_THICKNESS = 16;
const RING_RADIUS = 14;
const BAR_GAP = 22;
/** A domain that is wider than this, for its height, has the colour bar below it. */
const WIDE = 1.9;
const EDGE_COLOUR = 0x56606e;

/** A PNG of one value per cell, in the mesh's cell order, with axes and a colour bar. */
export function fieldPicture(
  mesh: Mesh,
  values: ArrayLike<number>,
  options: FieldPictureOptions,
): Uint8Array {
  if (values.length !== mesh.cellCount)
    throw new Error(`${values.length} values for ${mesh.cellCount} cells.`);
  const { title, label, contours = 0, ground, unit, width: pixels = DEFAULT_WIDTH } = options;
  const width = layoutWidth(pixels);
  const table = colourTable(options.colourMap ?? 'viridis');
  const extremes = finiteRange(values);
  const range = widened(options.range ? finiteRange(options.range) : extremes);
  const box = boundingBox(mesh);
  const upright = box[2] - box[0] < WIDE * (box[3] - box[1]);
  const barAxis = (length: number): Axis => makeAxis({ label, range, length, upright });

  const view = fitView(
    box,
    width,
    upright ? BAR_GAP + BAR_THICKNESS + breadth(barAxis(0.7 * width)) : 14,
    unit,
  );
  const { frame } = view;
  const bottom = frame.top + frame.height + BELOW;
  const bar: Rectangle = upright
    ? { ...frame, left: frame.left + frame.width + BAR_GAP, width: BAR_THICKNESS }
    : {
        left: frame.left + Math.round(frame.width / 6),
        top: bottom + 6,
        width: Math.round(frame.width / 1.5),
        height: BAR_THICKNESS,
      };
  const legendTop = upright ? bottom : bar.top + bar.height + BELOW;
  const missing = countNonFinite(values);
  const legend = layOutLegend(
    [
      ...(missing ? [ground ? DRY_ENTRY : noValueEntry(missing)] : []),
      ...(options.levees?.length ? [LEVEE_ENTRY] : []),
    ],
    width - MARGIN - frame.left,
  );

  const canvas = new Canvas(pixels, legendTop + legend.height);
  const axis = barAxis(upright ? bar.height : bar.width);
  const shadeOf = (cell: number): number =>
    Number.isFinite(values[cell])
      ? 1 + level(axis.share(values[cell]))
      : ground
        ? FIRST_GROUND_SHADE + level(ground[cell])
        : NO_VALUE_SHADE;
  paintCells(canvas, view, mesh, shadeOf, table);
  const levels = typeof contours === 'number' ? evenLevels(range, contours) : contours;
  if (levels.length > 0)
    canvas.stroke(0x000000, (pen) => traceContours(pen, view, mesh, values, levels), 0.6);
  const trace = sideTracer(view, mesh);
  canvas.stroke(INK, (pen) => {
    for (const side of mesh.boundarySides) trace(pen, side, 0.7);
  });
  if (options.levees?.length) drawLevees(canvas, view, options.levees, cellLocator(mesh));
  if (ground) drawScaleBar(canvas, view, box[2] - box[0], unit);
  if (options.gauges) drawGauges(canvas, view, options.gauges);
  if (options.ring) drawRing(canvas, view, options.ring);
  drawFrame(canvas, title, frame, view.x, view.y);
  drawColourBar(canvas, bar, axis, table, extremes);
  legend.draw(canvas, frame.left, legendTop);
  return canvas.png();
}

function drawRing(canvas: Canvas, { frame, x, y }: MapView, place: readonly [number, number]): void {
  const pointAt = (piece: number): [number, number] => [
    frame.left + frame.width * x.share(place[0]) + RING_RADIUS * Math.cos((piece * Math.PI) / 16),
    frame.top + frame.height * (1 - y.share(place[1])) + RING_RADIUS * Math.sin((piece * Math.PI) / 16),
  ];
  canvas.stroke(INK, (pen) => {
    for (let piece = 0; piece < 32; piece++) pen(...pointAt(piece), ...pointAt(piece + 1), 1.5);
  });
}

function level(share: number): number {
  return Math.max(0, Math.min(255, Math.floor(256 * share)));
}

export function evenLevels([low, high]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, k) => low + ((k + 0.5) / count) * (high - low));
}

function countNonFinite(values: ArrayLike<number>): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) count++;
  return count;
}

const DRY_ENTRY: LegendEntry = {
  name: 'ground, lit from the north-west',
  sample: (canvas, x, y) =>
    canvas.box(
      x,
      y - 7,
      SAMPLE_WIDTH,
      14,
      groundColour(0.7).reduce((colour, channel) => 256 * colour + channel),
    ),
};

function noValueEntry(count: number): LegendEntry {
  return {
    name: `no finite value (${count} ${count === 1 ? 'cell' : 'cells'})`,
    sample: (canvas, x, y) => canvas.box(x, y - 7, SAMPLE_WIDTH, 14, NO_VALUE_COLOUR),
  };
}

/** An end is pointed where the data go beyond it. */
function drawColourBar(canvas: Canvas, bar: Rectangle, axis: Axis, table: Uint8Array, extremes: Range): void {
  const { left, top, width, height } = bar;
  const upright = height > width;
  const length = upright ? height : width;
  const colourAt = (share: number): number => new DataView(table.buffer).getUint32(4 * level(share)) >>> 8;
  for (let along = 0; along < length; along += 1 / canvas.scale) {
    if (upright) canvas.box(left, top + along, width, 0, colourAt(1 - along / length));
    else canvas.box(left + along, top, 0, height, colourAt(along / length));
  }
  drawBorder(canvas, bar);
  drawAxis(canvas, axis, bar, upright ? 'right' : 'bottom');
  for (const end of [0, 1]) {
    const outwards = 2 * end - 1;
    if (!(outwards * (axis.share(extremes[end]) - end) > 1 / 512)) continue;
    const [base, tip] = [end * length + 2 * outwards, end * length + 14 * outwards];
    const point = (along: number, across: number): number[] =>
      upright ? [left + across, top + height - along] : [left + along, top + across];
    canvas.fill(
      [[...point(base, -1), ...point(tip, BAR_THICKNESS / 2), ...point(base, BAR_THICKNESS + 1)]],
      colourAt(end),
    );
  }
}

/** A PNG of the mesh's edges, with each boundary in a colour and a legend of their names. */
export function meshPicture(mesh: Mesh, options: { title: string; width?: number }): Uint8Array {
  const { title, width: pixels = DEFAULT_WIDTH } = options;
  const width = layoutWidth(pixels);
  const [x0, y0, x1, y1] = boundingBox(mesh);
  // A margin keeps the boundaries clear of the frame.
  const margin = Math.max(x1 - x0, y1 - y0) / 50;
  const [dx, dy] = [Math.min(margin, (x1 - x0) / 10), Math.min(margin, (y1 - y0) / 10)];
  const view = fitView([x0 - dx, y0 - dy, x1 + dx, y1 + dy], width, 14);
  const { frame } = view;
  const entries = mesh.boundaries.map(
    ({ name, count }, k): LegendEntry => ({
      name: `${name} (${count} ${count === 1 ? 'edge' : 'edges'})`,
      sample: (canvas, x, y) =>
        canvas.stroke(categoryColour(k), (pen) => pen(x + 2, y, x + SAMPLE_WIDTH - 2, y, 4)),
    }),
  );
  const legend = layOutLegend(entries, width - MARGIN - frame.left);
  const legendTop = frame.top + frame.height + BELOW;

  const canvas = new Canvas(pixels, legendTop + legend.height);
  const trace = sideTracer(view, mesh);
  canvas.stroke(EDGE_COLOUR, (pen) => {
    for (let side = 0; side < mesh.twins.length; side++) if (mesh.twins[side] < side) trace(pen, side);
  });
  // Boundaries of few edges, such as a river's inlet, go on top and thicker, or they would be lost.
  const longestFirst = [...mesh.boundaries.entries()].sort(([, a], [, b]) => b.count - a.count);
  for (const [k, { first, count }] of longestFirst) {
    const thickness = count < mesh.boundarySides.length / 100 ? 7 : 3;
    canvas.stroke(categoryColour(k), (pen) => {
      for (const side of mesh.boundarySides.subarray(first, first + count)) trace(pen, side, thickness);
    });
  }
  drawFrame(canvas, title, frame, view.x, view.y);
  legend.draw(canvas, frame.left, legendTop);
  return canvas.png();
}
