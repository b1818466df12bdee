import type { ColourMapName } from '../../render/colour-maps.ts';
import type { Range } from '../../render/ticks.ts';
import type { Look, Sight } from '../protocol.ts';

/** The values in colour; the depths or gradients that shade them; and the light on the ground. */
export type Layer = 'shown' | 'beside' | 'ground';

/** Draws one value per cell. The cell under each pixel is found only when the camera moves. */
export interface Painter {
  show(values: Float64Array, layer: Layer): void;
  /** The values on show in these cells. */
  read(cells: number[]): Promise<number[]>;
  /** Transparent where there is no cell. */
  paint(look: Look, wetDepth: number): Promise<ImageBitmap>;
}

export type Colour = readonly [red: number, green: number, blue: number];

/** The marks of cells outside the initial range. Neither occurs in a colour map. */
export const BELOW: Colour = [0, 229, 255];
export const ABOVE: Colour = [255, 0, 200];

export const SHORE: Colour = [8, 38, 82];

export const MESH_OPACITY = 0.55;

/** The colour of mesh and contour lines. */
export function inkOn(map: ColourMapName): Colour {
  return ['water', 'flood', 'blue-red'].includes(map) ? [20, 24, 32] : [255, 255, 255];
}

/** Rounding to f32 alone must not put a cell outside its initial range. */
export function withSlack([low, high]: Range): Range {
  const slack = 1e-6 * Math.max(Math.abs(low), Math.abs(high));
  return [low - slack, high + slack];
}

export function sameSight(a: Sight | undefined, b: Sight): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** The x and y that a sight takes in. */
export function rangesOf({ centre, scale, width, height, pixelRatio }: Sight): [Range, Range] {
  const around = (axis: 0 | 1, pixels: number): Range => {
    const half = pixels / (2 * pixelRatio * scale[axis]);
    return [centre[axis] - half, centre[axis] + half];
  };
  return [around(0, width), around(1, height)];
}
