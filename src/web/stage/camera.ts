import { glMatrix, mat2d, vec2 } from 'gl-matrix';
import type { Box } from '../../mesh/build/generators.ts';
import type { Rectangle } from '../../render/canvas.ts';
import type { Point, Sight } from '../protocol.ts';

// By default gl-matrix works in f32, which steps by half a metre at a UTM northing.
glMatrix.setMatrixArrayType(Array);

const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 1e5;
/** A strip that is longer than this for its width is stretched across, to this shape. */
const THINNEST = 14;
const STRETCHED = 6;

/** Panes of a mesh with a greater `shape` stand one above the other. */
export const WIDE = 1.6;

/** Where the panes look. They share one camera, which links them. */
export class Camera {
  readonly box: Box;
  /** How much longer a unit of y is drawn than a unit of x. */
  readonly stretch: number;
  /** The part of a pane that the picture may fill, in CSS pixels. */
  viewport: Rectangle = { left: 0, top: 0, width: 1, height: 1 };
  centre: Point = [0, 0];
  zoom = 1;

  constructor(box: Box) {
    const shape = (box[2] - box[0]) / (box[3] - box[1]);
    this.box = box;
    this.stretch = shape > THINNEST ? shape / STRETCHED : shape < 1 / THINNEST ? shape * STRETCHED : 1;
    this.fit();
  }

  /** The mesh's width over its height, as it is drawn. */
  get shape(): number {
    const [x0, y0, x1, y1] = this.box;
    return (x1 - x0) / (this.stretch * (y1 - y0));
  }

  fit(): void {
    const [x0, y0, x1, y1] = this.box;
    this.centre = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.zoom = 1;
  }

  /** Shows this part of the plane, with room round it. */
  focus([x0, y0, x1, y1]: Box): void {
    const { box } = this;
    this.centre = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.zoom = Math.max(1, Math.min((box[2] - box[0]) / (x1 - x0), (box[3] - box[1]) / (y1 - y0)) / 2.5);
  }

  /** Looks where another does. */
  follow({ centre, zoom }: Pick<Camera, 'centre' | 'zoom'>): this {
    this.centre = centre;
    this.zoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, zoom));
    this.pan(0, 0);
    return this;
  }

  /** The pixels to a unit of x at which the mesh just fits. */
  fittingScale({ width, height }: Rectangle): number {
    const [x0, y0, x1, y1] = this.box;
    return Math.min(width / (x1 - x0), height / (this.stretch * (y1 - y0)));
  }

  get scale(): Point {
    const scale = this.zoom * this.fittingScale(this.viewport);
    return [scale, this.stretch * scale];
  }

  private get matrix(): mat2d {
    const { left, top, width, height } = this.viewport;
    const matrix = mat2d.fromTranslation(mat2d.create(), [left + width / 2, top + height / 2]);
    mat2d.scale(matrix, matrix, [this.scale[0], -this.scale[1]]);
    return mat2d.translate(matrix, matrix, [-this.centre[0], -this.centre[1]]);
  }

  /** From the plane to a pane's pixels, as the camera stands now. */
  get toScreen(): (point: Point) => Point {
    const { matrix } = this;
    return (point) => transformed(point, matrix);
  }

  toPlane(pixel: Point): Point {
    return transformed(pixel, mat2d.invert(mat2d.create(), this.matrix) as mat2d);
  }

  /** Drags the picture by so many pixels. The middle of the view stays over the mesh's box. */
  pan(dx: number, dy: number): void {
    const { centre, scale, box } = this;
    const within = (axis: number, value: number): number =>
      Math.max(box[axis], Math.min(box[axis + 2], value));
    this.centre = [within(0, centre[0] - dx / scale[0]), within(1, centre[1] + dy / scale[1])];
  }

  /** What lies under `pixel` stays there. */
  magnify(factor: number, pixel = this.toScreen(this.centre)): void {
    const held = this.toPlane(pixel);
    this.zoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, this.zoom * factor));
    const [x, y] = this.toScreen(held);
    this.pan(pixel[0] - x, pixel[1] - y);
  }

  /** The part of the viewport that the mesh's box covers. */
  get frame(): Rectangle {
    const { viewport, box, toScreen } = this;
    const [[x0, y1], [x1, y0]] = [toScreen([box[0], box[1]]), toScreen([box[2], box[3]])];
    const [left, top] = [Math.max(viewport.left, x0), Math.max(viewport.top, y0)];
    const [right, bottom] = [
      Math.min(viewport.left + viewport.width, x1),
      Math.min(viewport.top + viewport.height, y1),
    ];
    return { left, top, width: right - left, height: bottom - top };
  }

  sight(pixelRatio: number): Sight {
    const [width, height] = [this.viewport.width, this.viewport.height].map((size) =>
      Math.max(1, Math.round(size * pixelRatio)),
    );
    return { centre: this.centre, scale: this.scale, width, height, pixelRatio };
  }
}

function transformed([x, y]: Point, matrix: mat2d): Point {
  return vec2.transformMat2d([0, 0], [x, y], matrix) as [number, number];
}
