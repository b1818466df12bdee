import type { Mesh } from '../../mesh/mesh.ts';
import { makeAxis } from '../../render/axes.ts';
import { sampleCell, traceContours } from '../../render/cells.ts';
import { colourTable } from '../../render/colour-maps.ts';
import { type MapView, project } from '../../render/map-view.ts';
import { evenLevels } from '../../render/picture.ts';
import type { Look, Sight } from '../protocol.ts';
import { cellsInSight } from './blocks.ts';
import {
  ABOVE,
  BELOW,
  type Colour,
  inkOn,
  type Layer,
  MESH_OPACITY,
  type Painter,
  rangesOf,
  sameSight,
} from './painter.ts';
import { castShadows, showGround } from './shading.ts';

/** The picture of shaders/view, made without WebGPU. */
export class CpuPainter implements Painter {
  private readonly mesh: Mesh;
  private readonly inSight: ReturnType<typeof cellsInSight>;
  private readonly layers = {} as Record<Layer, Float64Array>;
  private raster?: Raster;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.inSight = cellsInSight(mesh);
  }

  show(values: Float64Array, layer: Layer): void {
    this.layers[layer] = values;
  }

  async read(cells: number[]): Promise<number[]> {
    return cells.map((cell) => this.layers.shown[cell]);
  }

  async paint(look: Look, wetDepth: number): Promise<ImageBitmap> {
    if (!this.raster || !sameSight(this.raster.sight, look.sight)) this.raster = this.rasterise(look.sight);
    const { raster, mesh } = this;
    const { shown: values, beside, ground } = this.layers;
    const { image, context } = raster;
    const ink = inkOn(look.colourMap);
    colourPixels(new Uint32Array(image.data.buffer), raster.cells, values, look);
    if (look.shading?.kind === 'terrain') showGround(image, raster.cells, beside, wetDepth, ground);
    if (look.shading?.kind === 'schlieren') castShadows(image, raster.cells, beside, look.shading.steepness);
    if (look.mesh) {
      raster.cover ??= lineCover(raster, mesh);
      blend(image.data, raster.cover, ink);
    }
    context.putImageData(image, 0, 0);
    if (look.contours > 0) {
      const pen = (x0: number, y0: number, x1: number, y1: number): void => {
        context.moveTo(x0, y0);
        context.lineTo(x1, y1);
      };
      context.beginPath();
      traceContours(pen, raster.view, mesh, values, evenLevels(look.range, look.contours));
      context.strokeStyle = `rgb(${ink.join(' ')} / 0.8)`;
      context.lineWidth = look.sight.pixelRatio;
      context.stroke();
    }
    return context.canvas.transferToImageBitmap();
  }

  private rasterise(sight: Sight): Raster {
    const { width, height } = sight;
    const [x, y] = rangesOf(sight).map((range) => makeAxis({ label: '', range, length: width }));
    const view = { frame: { left: 0, top: 0, width, height }, x, y };
    const points = project(this.mesh.points, view, width, height);
    const cells = new Uint32Array(width * height);
    for (const [first, count] of this.inSight(sight)) {
      for (let cell = first; cell < first + count; cell++)
        sampleCell(cells, width, points, this.mesh, cell, cell + 1);
    }
    // This keeps the canvas in main memory, where its pixels are made.
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    return {
      sight,
      view,
      points,
      cells,
      image: new ImageData(width, height),
      context: context as Raster['context'],
    };
  }
}

/** What stays the same while the camera rests. */
interface Raster {
  sight: Sight;
  view: MapView;
  /** In pixels. */
  points: Float32Array;
  /** By pixel: its cell + 1, or 0. */
  cells: Uint32Array;
  /** By pixel: the opacity of the mesh's lines. */
  cover?: Float32Array;
  image: ImageData;
  context: OffscreenCanvasRenderingContext2D;
}

function colourPixels(pixels: Uint32Array, cells: Uint32Array, values: Float64Array, look: Look): void {
  const table = new Uint32Array(colourTable(look.colourMap).buffer);
  const [below, above] = new Uint32Array(Uint8Array.of(...BELOW, 255, ...ABOVE, 255).buffer);
  const [least, greatest] = look.bounds ?? [-Infinity, Infinity];
  const [low, high] = look.range;
  const levelsPerUnit = 256 / (high - low);
  let [cell, colour] = [0, 0];
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    if (cells[pixel] !== cell) {
      cell = cells[pixel];
      const value = cell === 0 ? 0 : values[cell - 1];
      const level = Math.max(0, Math.min(255, (value - low) * levelsPerUnit)) | 0;
      colour = cell === 0 ? 0 : value < least ? below : value > greatest ? above : table[level];
    }
    pixels[pixel] = colour;
  }
}

/** As in shaders/view/locate.wgsl: from each pixel's distance to the nearest side of its cell. */
function lineCover({ cells, points, sight }: Raster, { corners, sidesPerCell }: Mesh): Float32Array {
  const cover = new Float32Array(cells.length);
  for (let pixel = 0; pixel < cells.length; pixel++) {
    if (cells[pixel] === 0) continue;
    const first = sidesPerCell * (cells[pixel] - 1);
    const x = (pixel % sight.width) + 0.5;
    const y = Math.floor(pixel / sight.width) + 0.5;
    let [gap, longest, twiceArea] = [Infinity, 0, 0];
    for (let k = 0; k < sidesPerCell; k++) {
      const from = 2 * corners[first + k];
      const to = 2 * corners[first + ((k + 1) % sidesPerCell)];
      if (from === to) continue;
      const dx = points[to] - points[from];
      const dy = points[to + 1] - points[from + 1];
      const length = Math.sqrt(dx * dx + dy * dy);
      const moment = Math.abs(dx * (y - points[from + 1]) - dy * (x - points[from]));
      gap = Math.min(gap, moment / length);
      longest = Math.max(longest, length);
      twiceArea += moment;
    }
    const strength = Math.max(0.3, Math.min(1, twiceArea / longest / (12 * sight.pixelRatio)));
    cover[pixel] = MESH_OPACITY * strength * Math.max(0, Math.min(1, 0.4 * sight.pixelRatio + 0.5 - gap));
  }
  return cover;
}

function blend(bytes: Uint8ClampedArray, cover: Float32Array, ink: Colour): void {
  for (let pixel = 0; pixel < cover.length; pixel++) {
    if (!(cover[pixel] > 0)) continue;
    for (let channel = 0; channel < 3; channel++) {
      bytes[4 * pixel + channel] += cover[pixel] * (ink[channel] - bytes[4 * pixel + channel]);
    }
  }
}
