// The twin of the shading in shaders/view/colour.wgsl. `cells` holds, by pixel, its cell + 1 or 0.
import { groundColour } from '../../render/cells.ts';
import { SHORE } from './painter.ts';

const GROUND = new Uint32Array(
  Uint8Array.from(Array.from({ length: 256 }, (_, level) => [...groundColour(level / 255), 255]).flat())
    .buffer,
);

export function showGround(
  { data, width }: ImageData,
  cells: Uint32Array,
  depths: Float64Array,
  wetDepth: number,
  light: Float64Array,
): void {
  const pixels = new Uint32Array(data.buffer);
  const [shore] = new Uint32Array(Uint8Array.of(...SHORE, 255).buffer);
  const isDry = (pixel: number): boolean => cells[pixel] > 0 && depths[cells[pixel] - 1] <= wetDepth;
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    if (cells[pixel] === 0) continue;
    const column = pixel % width;
    if (isDry(pixel)) pixels[pixel] = GROUND[(255 * light[cells[pixel] - 1]) | 0];
    else if (
      (column > 0 && isDry(pixel - 1)) ||
      (column + 1 < width && isDry(pixel + 1)) ||
      (pixel >= width && isDry(pixel - width)) ||
      (pixel + width < pixels.length && isDry(pixel + width))
    )
      pixels[pixel] = shore;
  }
}

export function castShadows(
  { data }: ImageData,
  cells: Uint32Array,
  gradients: Float64Array,
  steepness: number,
): void {
  let [cell, light] = [0, 1];
  for (let pixel = 0; pixel < cells.length; pixel++) {
    if (cells[pixel] !== cell) {
      cell = cells[pixel];
      light = cell === 0 ? 1 : Math.exp(-gradients[cell - 1] / steepness);
    }
    for (let channel = 0; channel < 3; channel++) data[4 * pixel + channel] *= light;
  }
}
