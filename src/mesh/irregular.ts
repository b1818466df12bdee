import Delaunator from 'delaunator';
import type { Triangulation } from './mesh.ts';
import { seededRandom } from './random.ts';

/** That of equilateral triangles with unit edges. */
export const IRREGULAR_CELLS_PER_SQUARE = 2.31;

/** An irregular mesh of [0, nx] × [0, ny] with unit segments on its sides. */
export function irregularGrid(nx: number, ny: number, seed: number): Triangulation {
  const random = seededRandom(seed);
  const list: number[] = [];
  for (let j = 0; j <= ny; j++) {
    for (let i = 0; i <= nx; i++) {
      const reach = i % nx && j % ny ? 0.4 : 0;
      list.push(i + reach * (random() - 0.5), j + reach * (random() - 0.5));
    }
  }
  const points = Float64Array.from(list);
  const line = (first: number, stride: number, segments: number) =>
    new Uint32Array(2 * segments).map((_, end) => first + stride * ((end + 1) >> 1));
  const boundaries = new Map([
    ['left', line(0, nx + 1, ny)],
    ['right', line(nx, nx + 1, ny)],
    ['bottom', line(0, 1, nx)],
    ['top', line(ny * (nx + 1), 1, nx)],
  ]);
  return { points, triangles: new Delaunator(points).triangles, boundaries };
}
