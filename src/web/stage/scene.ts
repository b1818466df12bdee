import { figure } from '../format.ts';
import { ABOVE, BELOW, rangesOf } from '../paint/painter.ts';
import type { Description, Look, Point } from '../protocol.ts';
import {
  drawBoundaries,
  drawCross,
  drawProbes,
  drawProfileLine,
  drawStructures,
  type Segment,
  type Tag,
} from './annotations.ts';
import type { Camera } from './camera.ts';
import { drawArrows, drawParticles, type Flow, type Particles } from './flow.ts';
import type { Pencil } from './pencil.ts';
import { drawAxes, drawColourBar } from './scales.ts';

/** A picture from the worker, and what it shows. */
export interface Painting {
  picture: ImageBitmap;
  look: Look;
  label: string;
  scheme: string;
  time: number;
  flow?: Flow;
  hasArrows: boolean;
  particles?: Particles;
}

export interface Scene {
  description: Description;
  camera: Camera;
  barIsBeside: boolean;
  namesBoundaries: boolean;
  /** By boundary, in place of its name and its own colour. */
  tags?: Map<string, Tag>;
  line?: Segment;
  pointer?: Point;
}

/** Draws one pane, in CSS pixels. The last picture is moved with the camera until the worker sends the next. */
export function drawScene(pencil: Pencil, scene: Scene, painting: Painting): void {
  const { camera, description, tags } = scene;
  const { context } = pencil;
  const { look, flow, particles } = painting;
  const { frame, toScreen } = camera;
  const [[x0, x1], [y0, y1]] = rangesOf(look.sight);
  const [[left, top], [right, bottom]] = [toScreen([x0, y1]), toScreen([x1, y0])];
  const ratio = context.getTransform().a;
  const snap = (length: number): number => Math.round(length * ratio) / ratio;
  context.save();
  context.beginPath();
  context.rect(frame.left, frame.top, frame.width, frame.height);
  context.clip();
  context.drawImage(painting.picture, snap(left), snap(top), snap(right - left), snap(bottom - top));
  if (flow && particles) drawParticles(pencil, camera, flow, particles);
  const onArrows = flow && painting.hasArrows && drawArrows(pencil, camera, flow);
  drawBoundaries(pencil, camera, description, scene.namesBoundaries || tags !== undefined, tags);
  drawStructures(pencil, camera, description);
  drawProbes(pencil, camera, description);
  if (scene.line) drawProfileLine(pencil, camera, scene.line);
  if (scene.pointer) drawCross(pencil, toScreen(scene.pointer));
  context.restore();

  const onAxes = drawAxes(pencil, camera);
  drawColourBar(pencil, camera, scene.barIsBeside, look, painting.label);
  drawCaption(pencil, camera, painting, [onArrows, onAxes].filter(Boolean).join(',  '));
}

function drawCaption(
  pencil: Pencil,
  { frame }: Camera,
  { scheme, time, look }: Painting,
  notes: string,
): void {
  const y = frame.top - 11;
  let x = frame.left + pencil.write(scheme, frame.left, y, { colour: pencil.ink, size: 13, bold: true }) + 12;
  x += Math.max(64, pencil.write(`t = ${figure(time)}`, x, y, { size: 13 })) + 12;
  const marks = [
    [BELOW, 'below the initial range'],
    [ABOVE, 'above it'],
  ] as const;
  for (const [colour, text] of look.bounds ? marks : []) {
    pencil.box(x, y - 5, 9, 9, `rgb(${colour.join(' ')})`, 2);
    x += 24 + pencil.write(text, x + 13, y, { size: 11 });
  }
  const end = frame.left + frame.width;
  pencil.write(notes, Math.max(end, x + pencil.measure(notes, { size: 10 })), y + 1, {
    align: 'right',
    size: 10,
  });
}
