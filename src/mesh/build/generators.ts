import { InputError, suggest } from '../../errors.ts';
import { checkCellCount } from '../limits.ts';
import type { Polygons, Triangulation } from '../mesh.ts';
import { IRREGULAR_CELLS_PER_SQUARE, irregularGrid } from './irregular.ts';

const CELLS_PER_SQUARE = { diagonal: 2, scottish: 4, delaunay: IRREGULAR_CELLS_PER_SQUARE, rectangles: 1 };

export type GeneratorKind = keyof typeof CELLS_PER_SQUARE;
export type Box = readonly [x0: number, y0: number, x1: number, y1: number];

/**
 * A mesh of a box with nx by ny equal segments on its sides, which are named left, right, bottom and top.
 * `diagonal` cuts each square from its lower right to its upper left corner, `scottish` along both
 * diagonals, and `delaunay` is irregular; the same seed gives the same mesh on every machine.
 * `rectangles` leaves the squares whole.
 */
export function generate(kind: GeneratorKind, nx: number, ny: number, box: Box, seed = 1): Triangulation {
  checkRequest(kind, nx, ny, box);
  const mesh = kind === 'delaunay' ? irregularGrid(nx, ny, seed) : regularGrid(nx, ny, kind === 'scottish');
  stretch(mesh.points, 0, nx, box[0], box[2]);
  stretch(mesh.points, 1, ny, box[1], box[3]);
  return kind === 'rectangles' ? { ...mesh, polygons: wholeSquares(nx, ny) } : mesh;
}

function wholeSquares(nx: number, ny: number): Polygons {
  const offsets = [0, 1, nx + 2, nx + 1];
  const corners = new Uint32Array(4 * nx * ny).map(
    (_, at) => (at >> 2) + Math.floor((at >> 2) / nx) + offsets[at & 3],
  );
  return { sidesPerCell: 4, corners };
}

function checkRequest(kind: GeneratorKind, nx: number, ny: number, box: Box): void {
  const kinds = Object.keys(CELLS_PER_SQUARE);
  if (!kinds.includes(kind))
    throw new InputError(`Unknown mesh generator "${kind}". ${suggest(kind, kinds)}`);
  if (![nx, ny].every((n) => Number.isInteger(n) && n >= 1)) {
    throw new InputError(`A generated mesh needs whole numbers n of at least 1, not ${nx} by ${ny}.`);
  }
  if (!(box.every(Number.isFinite) && box[0] < box[2] && box[1] < box[3])) {
    throw new InputError(`The box [${box.join(', ')}] must be [x0, y0, x1, y1] with x0 < x1 and y0 < y1.`);
  }
  checkCellCount(CELLS_PER_SQUARE[kind] * nx * ny, `A ${kind} mesh of ${nx} by ${ny}`, 'Use a smaller n.');
}

/** Maps one coordinate from [0, n] to [from, to], ends exactly. */
function stretch(points: Float64Array, axis: number, n: number, from: number, to: number): void {
  for (let i = axis; i < points.length; i += 2) {
    points[i] = points[i] === n ? to : from + (to - from) * (points[i] / n);
  }
}

/** Unit squares row by row; their centres, if any, follow all their corners. */
function regularGrid(nx: number, ny: number, withCentres: boolean): Triangulation {
  const row = nx + 1;
  const firstCentre = row * (ny + 1);
  const points = new Float64Array(2 * (firstCentre + (withCentres ? nx * ny : 0)));
  for (let j = 0, p = 0; j <= ny; j++) {
    for (let i = 0; i <= nx; i++, p++) {
      points[2 * p] = i;
      points[2 * p + 1] = j;
    }
  }

  const triangles = new Uint32Array((withCentres ? 12 : 6) * nx * ny);
  const put = (cell: number, a: number, b: number, c: number) => {
    triangles[3 * cell] = a;
    triangles[3 * cell + 1] = b;
    triangles[3 * cell + 2] = c;
  };
  for (let j = 0, square = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, square++) {
      const lower = j * row + i;
      const upper = lower + row;
      if (withCentres) {
        const centre = firstCentre + square;
        points[2 * centre] = i + 0.5;
        points[2 * centre + 1] = j + 0.5;
        put(4 * square, lower, lower + 1, centre);
        put(4 * square + 1, lower + 1, upper + 1, centre);
        put(4 * square + 2, upper + 1, upper, centre);
        put(4 * square + 3, upper, lower, centre);
      } else {
        put(2 * square, lower, lower + 1, upper);
        put(2 * square + 1, lower + 1, upper + 1, upper);
      }
    }
  }

  const line = (first: number, stride: number, segments: number) =>
    new Uint32Array(2 * segments).map((_, end) => first + stride * ((end + 1) >> 1));
  const boundaries = new Map([
    ['left', line(0, row, ny)],
    ['right', line(nx, row, ny)],
    ['bottom', line(0, 1, nx)],
    ['top', line(ny * row, 1, nx)],
  ]);
  return { points, triangles, boundaries };
}
