import type { Mesh } from '../mesh/mesh.ts';
import { cellOf, isPadding, nextSide } from '../mesh/sides.ts';
import type { Canvas, Pen } from './canvas.ts';
import { type MapView, project } from './map-view.ts';

/** A cell's shade: 0 is the background, 1 to 256 are the levels of a colour map. */
export const NO_VALUE_SHADE = 257;
export const NO_VALUE_COLOUR = 0xcdbfb0;
/** Then come 256 shades of ground, from dark to bright. */
export const FIRST_GROUND_SHADE = 258;

/** A warm grey, which no colour map has. `light` is from 0 to 1. */
export function groundColour(light: number): [red: number, green: number, blue: number] {
  return [Math.round(112 + 136 * light), Math.round(105 + 137 * light), Math.round(94 + 137 * light)];
}

/** Paints each cell in its shade, from four samples a pixel. */
export function paintCells(
  canvas: Canvas,
  view: MapView,
  mesh: Mesh,
  shadeOf: (cell: number) => number,
  table: Uint8Array,
): void {
  const { left, top, width, height } = canvas.inPixels(view.frame);
  const points = project(mesh.points, view, 2 * width, 2 * height);
  const samples = new Uint16Array(4 * width * height);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    sampleCell(samples, 2 * width, points, mesh, cell, shadeOf(cell));
  }
  // Ten bits a channel, so that one addition sums all three over the four samples.
  const spread = (red: number, green: number, blue: number): number => (red << 20) | (green << 10) | blue;
  const colours = new Int32Array(FIRST_GROUND_SHADE + 256);
  for (let k = 0; k < 256; k++) colours[FIRST_GROUND_SHADE + k] = spread(...groundColour(k / 255));
  colours[0] = spread(255, 255, 255);
  colours[NO_VALUE_SHADE] = spread(
    NO_VALUE_COLOUR >> 16,
    (NO_VALUE_COLOUR >> 8) & 255,
    NO_VALUE_COLOUR & 255,
  );
  for (let k = 0; k < 256; k++) colours[k + 1] = spread(table[4 * k], table[4 * k + 1], table[4 * k + 2]);
  for (let j = 0; j < height; j++) {
    averageRow(samples, 4 * j * width, width, colours, canvas.pixels, (top + j) * canvas.columns + left);
  }
}

function averageRow(
  samples: Uint16Array,
  first: number,
  width: number,
  colours: Int32Array,
  pixels: Int32Array,
  start: number,
): void {
  for (let i = 0; i < width; i++) {
    const upper = first + 2 * i;
    const lower = upper + 2 * width;
    const sum =
      colours[samples[upper]] +
      colours[samples[upper + 1]] +
      colours[samples[lower]] +
      colours[samples[lower + 1]];
    pixels[start + i] = ((sum >> 6) & 0xff0000) | ((sum >> 4) & 0xff00) | ((sum >> 2) & 0xff);
  }
}

/** Fills the triangles that fan out from a cell's first corner. */
export function sampleCell(
  samples: Uint16Array | Uint32Array,
  stride: number,
  points: Float32Array,
  { corners, sidesPerCell }: Mesh,
  cell: number,
  shade: number,
): void {
  const first = sidesPerCell * cell;
  for (let k = first + 2; k < first + sidesPerCell && corners[k] !== corners[first]; k++)
    sampleTriangle(samples, stride, points, 2 * corners[first], 2 * corners[k - 1], 2 * corners[k], shade);
}

/** The corners of those triangles: `sidesPerCell` − 2 for each cell, of which the padding's have no area. */
export function fanTriangles({ corners, sidesPerCell, cellCount }: Mesh): Uint32Array {
  if (sidesPerCell === 3) return corners;
  return new Uint32Array(3 * (sidesPerCell - 2) * cellCount).map((_, at) => {
    const [triangle, k] = [Math.floor(at / 3), at % 3];
    const first = sidesPerCell * Math.floor(triangle / (sidesPerCell - 2));
    return corners[k === 0 ? first : first + (triangle % (sidesPerCell - 2)) + k];
  });
}

/** Neighbours follow their shared side from its upper end with the same arithmetic, so no gap opens. */
function sampleTriangle(
  samples: Uint16Array | Uint32Array,
  stride: number,
  points: Float32Array,
  first: number,
  second: number,
  third: number,
  shade: number,
): void {
  const higher = points[first + 1] <= points[second + 1] ? first : second;
  const lower = first + second - higher;
  const top = points[third + 1] < points[higher + 1] ? third : higher;
  const bottom = points[third + 1] > points[lower + 1] ? third : lower;
  const middle = first + second + third - top - bottom;
  const lowest = Math.min(points[bottom + 1], samples.length / stride);
  for (let j = Math.max(0, Math.ceil(points[top + 1] - 0.5)) | 0; j + 0.5 < lowest; j++) {
    const long = crossing(points, top, bottom, j);
    const short =
      j + 0.5 < points[middle + 1] ? crossing(points, top, middle, j) : crossing(points, middle, bottom, j);
    const end = j * stride + Math.min(stride, Math.max(long, short));
    for (let at = j * stride + Math.max(0, Math.min(long, short)); at < end; at++) samples[at] = shade;
  }
}

/** The first sample to the right of a side, in row j. */
function crossing(points: Float32Array, upper: number, lower: number, j: number): number {
  const share = (j + 0.5 - points[upper + 1]) / (points[lower + 1] - points[upper + 1]);
  return Math.ceil(points[upper] + share * (points[lower] - points[upper]) - 0.5) | 0;
}

/** Draws sides of cells. Without a thickness, short sides are fainter, so that fine regions do not turn black. */
export function sideTracer(view: MapView, mesh: Mesh): (pen: Pen, side: number, thickness?: number) => void {
  const { left, top, width, height } = view.frame;
  const points = project(mesh.points, view, width, height);
  return (pen, side, thickness) => {
    const from = 2 * mesh.corners[side];
    const to = 2 * mesh.corners[nextSide(mesh, side)];
    const span = Math.abs(points[to] - points[from]) + Math.abs(points[to + 1] - points[from + 1]);
    const drawn = thickness ?? Math.min(1, 0.45 + span / 40);
    pen(left + points[from], top + points[from + 1], left + points[to], top + points[to + 1], drawn);
  };
}

/**
 * For each point, the area-weighted mean of the cells around it, and the like mean of their centroids.
 * Placing the one at the other is exact for a linear field, so contours do not wiggle with the mesh.
 */
export function meansAroundPoints(
  mesh: Mesh,
  values: ArrayLike<number>,
): { means: Float64Array; places: Float64Array } {
  const { corners, areas, centroids } = mesh;
  const places = new Float64Array(mesh.points.length);
  const means = new Float64Array(places.length / 2);
  const weights = new Float64Array(means.length);
  for (let side = 0; side < corners.length; side++) {
    if (isPadding(mesh, side)) continue;
    const cell = cellOf(mesh, side);
    const point = corners[side];
    weights[point] += areas[cell];
    const share = areas[cell] / weights[point];
    means[point] += share * (values[cell] - means[point]);
    places[2 * point] += share * (centroids[2 * cell] - places[2 * point]);
    places[2 * point + 1] += share * (centroids[2 * cell + 1] - places[2 * point + 1]);
  }
  return { means, places };
}

export function traceContours(
  pen: Pen,
  view: MapView,
  mesh: Mesh,
  values: ArrayLike<number>,
  levels: readonly number[],
): void {
  const corners = fanTriangles(mesh);
  const { means, places } = meansAroundPoints(mesh, values);
  const { left, top, width, height } = view.frame;
  const points = project(places, view, width, height);
  for (let first = 0; first < corners.length; first += 3) {
    const low = Math.min(means[corners[first]], means[corners[first + 1]], means[corners[first + 2]]);
    const high = Math.max(means[corners[first]], means[corners[first + 1]], means[corners[first + 2]]);
    if (!Number.isFinite(high - low)) continue;
    for (const level of levels) {
      if (level <= low || level > high) continue;
      const ends: number[] = [];
      for (let side = first; side < first + 3; side++) {
        const [p, q] = [corners[side], corners[first + ((side + 1) % 3)]];
        if (means[p] < level === means[q] < level) continue;
        const share = (level - means[p]) / (means[q] - means[p]);
        ends.push(left + points[2 * p] + share * (points[2 * q] - points[2 * p]));
        ends.push(top + points[2 * p + 1] + share * (points[2 * q + 1] - points[2 * p + 1]));
      }
      pen(ends[0], ends[1], ends[2], ends[3], 0.9);
    }
  }
}
