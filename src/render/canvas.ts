import { InputError } from '../errors.ts';
import { encodePng } from './png.ts';

/** A rectangle in layout units, with y downwards. */
export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Draws a straight piece of a line, of the given thickness. */
export type Pen = (x0: number, y0: number, x1: number, y1: number, thickness: number) => void;

export const DEFAULT_WIDTH = 900;

/** The width in layout units of a picture this many pixels wide. Small ones keep their text legible. */
export function layoutWidth(pixels: number): number {
  if (!Number.isInteger(pixels) || pixels < 320 || pixels > 8000) {
    throw new InputError(`A picture is from 320 to 8000 pixels wide, not ${pixels}.`);
  }
  return Math.min(DEFAULT_WIDTH, Math.round(pixels / 0.8));
}

/** An RGB image, white at first, with anti-aliased drawing. Colours are 0xRRGGBB. */
export class Canvas {
  readonly columns: number;
  readonly rows: number;
  /** Pixels per layout unit. */
  readonly scale: number;
  /** The colour of pixel (i, j) at j columns + i. */
  readonly pixels: Int32Array;
  private strokeCoverage?: Uint8Array;

  constructor(columns: number, layoutHeight: number) {
    this.columns = columns;
    this.scale = columns / layoutWidth(columns);
    this.rows = Math.round(layoutHeight * this.scale);
    this.pixels = new Int32Array(columns * this.rows).fill(0xffffff);
  }

  /** The whole pixels that a rectangle takes. */
  inPixels({ left, top, width, height }: Rectangle): Rectangle {
    const pixels = (length: number): number => Math.round(length * this.scale);
    return {
      left: pixels(left),
      top: pixels(top),
      width: Math.max(1, pixels(width)),
      height: Math.max(1, pixels(height)),
    };
  }

  /** A crisp rectangle. */
  box(left: number, top: number, width: number, height: number, colour: number): void {
    const box = this.inPixels({ left, top, width, height });
    const [first, end] = [Math.max(0, box.left), Math.min(this.columns, box.left + box.width)];
    for (let j = Math.max(0, box.top); j < box.top + box.height; j++) {
      this.pixels.fill(colour, j * this.columns + first, j * this.columns + end);
    }
  }

  /** Fills closed outlines (x, y, x, y, ...). Each side adds the signed area to its right, row by row. */
  fill(outlines: number[][], colour: number): void {
    const { scale } = this;
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const outline of outlines) {
      for (let k = 0; k < outline.length; k += 2) {
        left = Math.min(left, Math.floor(outline[k] * scale));
        right = Math.max(right, Math.ceil(outline[k] * scale));
        top = Math.min(top, Math.floor(outline[k + 1] * scale));
        bottom = Math.max(bottom, Math.ceil(outline[k + 1] * scale));
      }
    }
    if (!(right > left)) return;
    const stride = right - left + 2;
    const steps = new Float32Array(stride * (bottom - top + 1));
    for (const outline of outlines) {
      for (let k = 0, last = outline.length - 2; k < outline.length; last = k, k += 2) {
        const x0 = outline[last] * scale - left;
        const y0 = outline[last + 1] * scale - top;
        addSide(steps, stride, x0, y0, outline[k] * scale - left, outline[k + 1] * scale - top);
      }
    }
    for (let j = Math.max(0, top); j < Math.min(this.rows, bottom); j++) {
      for (let i = left, area = 0; i < Math.min(this.columns, right); i++) {
        area += steps[(j - top) * stride + i - left];
        if (i >= 0) this.blend(j * this.columns + i, colour, Math.min(1, Math.abs(area)));
      }
    }
  }

  /** Draws all that `trace` gives its pen as one shape, so that joints and crossings are no darker. */
  stroke(colour: number, trace: (pen: Pen) => void, opacity = 1): void {
    const { columns, rows, scale } = this;
    this.strokeCoverage ??= new Uint8Array(columns * rows);
    const coverage = this.strokeCoverage;
    const touched: number[] = [];
    trace((fromX, fromY, toX, toY, thickness) => {
      const x0 = fromX * scale - 0.5;
      const y0 = fromY * scale - 0.5;
      const dx = (toX - fromX) * scale;
      const dy = (toY - fromY) * scale;
      // A line thinner than a pixel is a pixel wide, and paler.
      const reach = Math.max(1, thickness * scale) / 2 + 0.5;
      const ink = 255 * Math.min(1, thickness * scale);
      const inverseSquare = 1 / (dx * dx + dy * dy || 1);
      const lastRow = Math.min(rows - 1, Math.max(y0, y0 + dy) + reach);
      for (let j = Math.max(0, Math.ceil(Math.min(y0, y0 + dy) - reach)); j <= lastRow; j++) {
        const enter = dy === 0 ? 0 : dx * unitClamp((j - reach - y0) / dy);
        const leave = dy === 0 ? dx : dx * unitClamp((j + reach - y0) / dy);
        const lastColumn = Math.min(columns - 1, x0 + Math.max(enter, leave) + reach);
        for (let i = Math.max(0, Math.ceil(x0 + Math.min(enter, leave) - reach)); i <= lastColumn; i++) {
          const along = unitClamp(((i - x0) * dx + (j - y0) * dy) * inverseSquare);
          const offX = i - x0 - along * dx;
          const offY = j - y0 - along * dy;
          const covered = Math.floor(ink * unitClamp(reach - Math.sqrt(offX * offX + offY * offY)));
          const pixel = j * columns + i;
          if (!(covered > coverage[pixel])) continue;
          if (coverage[pixel] === 0) touched.push(pixel);
          coverage[pixel] = covered;
        }
      }
    });
    for (const pixel of touched) {
      this.blend(pixel, colour, (opacity * coverage[pixel]) / 255);
      coverage[pixel] = 0;
    }
  }

  png(): Uint8Array {
    return encodePng(this.columns, this.rows, this.pixels);
  }

  private blend(pixel: number, colour: number, opacity: number): void {
    const under = this.pixels[pixel];
    const share = Math.round(256 * opacity);
    // Red and blue are far enough apart to be mixed in one product.
    const redBlue = (under & 0xff00ff) * (256 - share) + (colour & 0xff00ff) * share + 0x800080;
    const green = (under & 0xff00) * (256 - share) + (colour & 0xff00) * share + 0x8000;
    this.pixels[pixel] = ((redBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00);
  }
}

function unitClamp(value: number): number {
  return Math.max(0, Math.min(1, value));
}

/** Cuts a side into pieces of under a pixel, and shares each one's height between two neighbouring pixels. */
function addSide(steps: Float32Array, stride: number, x0: number, y0: number, x1: number, y1: number): void {
  if (y0 === y1) return;
  const slope = (x1 - x0) / (y1 - y0);
  const [top, bottom] = [Math.min(y0, y1), Math.max(y0, y1)];
  for (let j = Math.floor(top); j < bottom; j++) {
    const from = Math.max(j, top);
    const height = Math.min(j + 1, bottom) - from;
    const pieces = Math.ceil(2 * Math.abs(slope * height)) || 1;
    const share = (y1 > y0 ? height : -height) / pieces;
    for (let k = 0; k < pieces; k++) {
      const x = Math.max(0, x0 + slope * (from + (height * (k + 0.5)) / pieces - y0));
      const i = Math.floor(x);
      steps[j * stride + i] += share * (i + 1 - x);
      steps[j * stride + i + 1] += share * (x - i);
    }
  }
}
