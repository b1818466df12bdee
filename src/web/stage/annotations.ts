// What is drawn over the field: boundaries, probes, the profile's line and the pointer.

import { type Box, boxesMeet } from '../../mesh/box.ts';
import { seriesColour } from '../format.ts';
import type { Description, Point } from '../protocol.ts';
import type { Camera } from './camera.ts';
import type { Pencil } from './pencil.ts';

export type Segment = readonly [from: Point, to: Point];

export interface Tag {
  text: string;
  colour: string;
}

const LEVEE = '#b3261e';
/** More names than this would hide the mesh. */
const MOST_NAMES = 40;

export function onScreen(edges: Float64Array, { toScreen }: Camera): Segment[] {
  const end = (at: number): Point => toScreen([edges[at], edges[at + 1]]);
  return Array.from({ length: edges.length / 4 }, (_, edge) => [end(4 * edge), end(4 * edge + 2)]);
}

export function drawBoundaries(
  pencil: Pencil,
  camera: Camera,
  { boundaries }: Description,
  named: boolean,
  tags?: Map<string, Tag>,
): void {
  const outlines = boundaries.map(({ edges }) => onScreen(edges, camera));
  if (!named) {
    pencil.lines(outlines.flat(), pencil.muted, 0.75);
    return;
  }
  const tagOf = (k: number): Tag =>
    tags?.get(boundaries[k].name) ?? { text: boundaries[k].name, colour: seriesColour(k) };
  for (const [k, outline] of outlines.entries()) pencil.lines(outline, tagOf(k).colour, 5);
  for (const [k, outline] of outlines.slice(0, MOST_NAMES).entries()) {
    const middles = outline
      .map(([a, b]): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])
      .filter((at) => isInView(camera, at));
    if (middles.length > 0)
      drawTag(pencil, camera, tagOf(k).text, clearOf(mostCentral(middles), middles), tagOf(k).colour);
  }
}

export function isInView({ frame }: Camera, [x, y]: Point): boolean {
  const [dx, dy] = [x - frame.left, y - frame.top];
  return dx > -1 && dy > -1 && dx < frame.width + 1 && dy < frame.height + 1;
}

function mostCentral(points: Point[]): Point {
  const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const gap = (point: Point): number => Math.hypot(point[0] - x, point[1] - y);
  return points.reduce((best, point) => (gap(point) < gap(best) ? point : best));
}

/** The name of a small boundary stands above it. */
function clearOf([x, y]: Point, boundary: Point[]): Point {
  return boundary.every((point) => Math.hypot(point[0] - x, point[1] - y) < 60) ? [x, y - 22] : [x, y];
}

/** A name on a patch of colour, as near to `at` as the frame allows. */
function drawTag(pencil: Pencil, { frame }: Camera, name: string, at: Point, colour: string): void {
  const room = Math.min(200, pencil.measure(name, { size: 11, bold: true }));
  const [halfWidth, halfHeight] = [room / 2 + 6, 9];
  const within = (value: number, start: number, length: number, margin: number): number =>
    Math.max(start + margin, Math.min(start + length - margin, value));
  const x = within(at[0], frame.left, frame.width, halfWidth);
  const y = within(at[1], frame.top, frame.height, halfHeight);
  pencil.box(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight, colour, 4);
  pencil.write(name, x, y + 0.5, { align: 'center', colour: 'white', size: 11, bold: true, room });
}

/** A probe is an open ring. Its name stands at the first corner where it covers no ring and no other name. */
export function drawProbes(pencil: Pencil, camera: Camera, { probes }: Description): void {
  const { frame } = camera;
  const places = probes.map(({ at }) => camera.toScreen(at));
  const taken = places.map(([x, y]): Box => [x - 7, y - 7, x + 7, y + 7]);
  const font = { size: 11, bold: true, room: 120 };
  for (const [k, [x, y]] of places.entries()) {
    if (!isInView(camera, [x, y])) continue;
    pencil.brightRing([x, y], 5.5, seriesColour(k));
    const width = Math.min(font.room, pencil.measure(probes[k].name, font));
    const boxes = [
      [9, -21],
      [-9 - width, -21],
      [9, 9],
      [-9 - width, 9],
    ].map(([dx, dy]): Box => [x + dx, y + dy, x + dx + width, y + dy + 12]);
    const box = boxes.find(
      (each) =>
        each[0] >= frame.left &&
        each[2] <= frame.left + frame.width &&
        each[1] >= frame.top &&
        each[3] <= frame.top + frame.height &&
        !taken.some((other) => boxesMeet(each, other)),
    );
    if (!box || k >= MOST_NAMES) continue;
    taken.push(box);
    pencil.write(probes[k].name, box[0], box[1] + 6, { ...font, ...BRIGHT });
  }
}

const BRIGHT = { colour: 'white', halo: 'rgb(0 0 0 / 0.65)' };

export function piecesOf(line: readonly Point[]): Segment[] {
  return line.slice(1).map((to, k) => [line[k], to]);
}

/** A section has a tick on its right, which is the way that counts as positive. */
export function drawStructures(
  pencil: Pencil,
  { toScreen }: Camera,
  { sections, levees }: Description,
): void {
  pencil.lines(
    levees.flatMap((line) => piecesOf(line.map(toScreen))),
    LEVEE,
    2,
  );
  for (const { name, line } of sections) {
    const pieces = piecesOf(line.map(toScreen));
    const [[x0, y0], [x1, y1]] = pieces[pieces.length >> 1];
    const [x, y, reach] = [(x0 + x1) / 2, (y0 + y1) / 2, 7 / Math.hypot(x1 - x0, y1 - y0)];
    pencil.brightLines(
      [
        ...pieces,
        [
          [x, y],
          [x - reach * (y1 - y0), y + reach * (x1 - x0)],
        ],
      ],
      1.5,
    );
    pencil.write(name, x + 2 * reach * (y1 - y0), y - 2 * reach * (x1 - x0), {
      size: 11,
      bold: true,
      room: 120,
      align: y1 > y0 ? 'left' : 'right',
      ...BRIGHT,
    });
  }
}

export function drawProfileLine(pencil: Pencil, camera: Camera, line: Segment): void {
  const [from, to] = line.map(camera.toScreen);
  pencil.brightLines([[from, to]]);
  drawTag(pencil, camera, 'A', from, 'rgb(0 0 0 / 0.75)');
  drawTag(pencil, camera, 'B', to, 'rgb(0 0 0 / 0.75)');
}

export function drawCross(pencil: Pencil, [x, y]: Point): void {
  pencil.brightLines(
    [
      [
        [x - 6, y],
        [x + 6, y],
      ],
      [
        [x, y - 6],
        [x, y + 6],
      ],
    ],
    1,
  );
}
