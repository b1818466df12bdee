import { figure } from '../format.ts';
import { ABOVE, BELOW, rangesOf } from '../paint/painter.ts';
import type { Description, Look, Point } from '../protocol.ts';
import { drawBoundaries, drawCross, drawProbes, drawProfileLine, type Segment } from './annotations.ts';
import type { Camera } from './camera.ts';
import { Pencil } from './pencil.ts';
import { drawAxes, drawColourBar } from './scales.ts';

/** A picture from the worker, and what it shows. */
export interface Painting {
  picture: ImageBitmap;
  look: Look;
  label: string;
  scheme: string;
  time: number;
}

export interface Scene {
  description: Description;
  camera: Camera;
  barIsBeside: boolean;
  namesBoundaries: boolean;
  line?: Segment;
  pointer?: Point;
}

/** Draws one pane. The last picture is moved with the camera until the worker sends the next. */
export function drawScene(canvas: HTMLCanvasElement, scene: Scene, painting: Painting): void {
  const { camera, description } = scene;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const pencil = new Pencil(context);
  const ratio = devicePixelRatio;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  pencil.box(0, 0, canvas.width, canvas.height, pencil.paper);

  const { frame, toScreen } = camera;
  const [[x0, x1], [y0, y1]] = rangesOf(painting.look.sight);
  const [[left, top], [right, bottom]] = [toScreen([x0, y1]), toScreen([x1, y0])];
  const snap = (length: number): number => Math.round(length * ratio) / ratio;
  context.save();
  context.beginPath();
  context.rect(frame.left, frame.top, frame.width, frame.height);
  context.clip();
  context.drawImage(painting.picture, snap(left), snap(top), snap(right - left), snap(bottom - top));
  drawBoundaries(pencil, camera, description, scene.namesBoundaries);
  drawProbes(pencil, camera, description);
  if (scene.line) drawProfileLine(pencil, camera, scene.line);
  if (scene.pointer) drawCross(pencil, toScreen(scene.pointer));
  context.restore();

  drawAxes(pencil, camera);
  drawColourBar(pencil, camera, scene.barIsBeside, painting.look, painting.label);
  drawCaption(pencil, camera, painting);
}

function drawCaption(pencil: Pencil, { frame }: Camera, { scheme, time, look }: Painting): void {
  const y = frame.top - 15;
  const end = frame.left + pencil.write(scheme, frame.left, y, { colour: pencil.ink, size: 13, bold: true });
  const clock = `t = ${figure(time)}`;
  pencil.write(clock, end + 12, y, { size: 13 });
  if (!look.bounds) return;
  let x = frame.left;
  for (const [colour, text] of [
    [BELOW, 'below the initial range'],
    [ABOVE, 'above it'],
  ] as const) {
    pencil.box(x, y - 22, 9, 9, `rgb(${colour.join(' ')})`, 2);
    x += 26 + pencil.write(text, x + 13, y - 17, { size: 11 });
  }
}
