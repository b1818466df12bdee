import { ABOVE, type Axis, breadth, MARGIN, makeAxis } from './axes.ts';
import type { Rectangle } from './canvas.ts';
import { formatNumber, type Range } from './ticks.ts';

/** Where a domain lies in a picture. */
export interface MapView {
  frame: Rectangle;
  x: Axis;
  y: Axis;
}

/** A strip that would be thinner than this is stretched across, and its axis says so. */
const THINNEST = 48;
const STRETCHED = 130;

/** The largest view of a box at equal scales, centred in a picture with `reserved` units kept on its right. */
export function fitView(
  [x0, y0, x1, y1]: readonly number[],
  pictureWidth: number,
  reserved: number,
  unit?: string,
): MapView {
  const viewFrom = (left: number): MapView => {
    const room = pictureWidth - MARGIN - left - reserved;
    const scale = Math.min(room / (x1 - x0), (0.76 * pictureWidth) / (y1 - y0));
    const side = (name: string, range: Range): [number, Axis] => {
      const natural = scale * (range[1] - range[0]);
      const length = natural < THINNEST ? STRETCHED : Math.round(natural);
      const named = unit ? `${name} (${unit})` : name;
      const label = natural < THINNEST ? `${named}, stretched ${formatNumber(length / natural, 2)}×` : named;
      return [length, makeAxis({ label, range, length, upright: name === 'y' })];
    };
    const [[width, x], [height, y]] = [side('x', [x0, x1]), side('y', [y0, y1])];
    return { frame: { left: Math.round(left + (room - width) / 2), top: ABOVE, width, height }, x, y };
  };
  // The labels of the y axis decide the room left for the frame.
  return viewFrom(MARGIN + breadth(viewFrom(MARGIN + 60).y));
}

/** Points (x, y, x, y, ...) as offsets from a rectangle's top left corner, which f32 holds well enough. */
export function project(points: Float64Array, view: MapView, width: number, height: number): Float32Array {
  const projected = new Float32Array(points.length);
  for (let i = 0; i < points.length; i += 2) {
    projected[i] = width * view.x.share(points[i]);
    projected[i + 1] = height * (1 - view.y.share(points[i + 1]));
  }
  return projected;
}
