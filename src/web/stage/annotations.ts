// What is drawn over the field: boundaries, probes, the profile's line and the pointer.
import { seriesColour } from '../format.ts';
import type { Description, Point } from '../protocol.ts';
import type { Camera } from './camera.ts';
import type { Pencil } from './pencil.ts';

export type Segment = readonly [from: Point, to: Point];

/** More names than this would hide the mesh. */
const MOST_NAMES = 40;

function onScreen(edges: Float64Array, { toScreen }: Camera): Segment[] {
  const end = (at: number): Point => toScreen([edges[at], edges[at + 1]]);
  return Array.from({ length: edges.length / 4 }, (_, edge) => [end(4 * edge), end(4 * edge + 2)]);
}

export function drawBoundaries(
  pencil: Pencil,
  camera: Camera,
  { boundaries }: Description,
  named: boolean,
): void {
  const outlines = boundaries.map(({ edges }) => onScreen(edges, camera));
  if (!named) {
    pencil.lines(outlines.flat(), pencil.muted, 0.75);
    return;
  }
  for (const [k, outline] of outlines.entries()) pencil.lines(outline, seriesColour(k), 5);
  for (const [k, outline] of outlines.slice(0, MOST_NAMES).entries()) {
    const middles = outline
      .map(([a, b]): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])
      .filter((at) => isInView(camera, at));
    if (middles.length > 0)
      drawTag(pencil, camera, boundaries[k].name, mostCentral(middles), seriesColour(k));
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

export function drawProbes(pencil: Pencil, camera: Camera, { probes }: Description): void {
  for (const [k, { name, at }] of probes.entries()) {
    const [x, y] = camera.toScreen(at);
    if (!isInView(camera, [x, y])) continue;
    pencil.box(x - 4.5, y - 4.5, 9, 9, 'white', 5);
    pencil.box(x - 3, y - 3, 6, 6, seriesColour(k), 3);
    if (k < MOST_NAMES) drawTag(pencil, camera, name, [x, y - 17], 'rgb(0 0 0 / 0.55)');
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
