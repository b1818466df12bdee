import { formatPoint } from '../errors.ts';
import { type Grid, gridExtent } from '../formats/raster/grid.ts';
import { nearestValueFinder } from './nearest-value.ts';
import type { Reading, SpatialField } from './reading.ts';

/** In grid cells: the rounding of a header's digits. */
const SLACK = 1e-6;

/** Bilinear between the cells' centres. Beside a cell without data, the others share its weight. */
export function gridField(grid: Grid, file: string, reading: Reading): SpatialField {
  const { columns, rows, x0, y0, dx, dy, values } = grid;
  const [west, south, east, north] = gridExtent(grid);
  const outside = `the grid reaches only from ${formatPoint(west, south)} to ${formatPoint(east, north)}`;
  const clamp = (index: number, count: number): number => Math.min(Math.max(index, 0), count - 1);
  const has = (i: number, j: number): boolean =>
    i === clamp(i, columns) && !Number.isNaN(values[columns * j + i] ?? Number.NaN);
  const nearest = nearestValueFinder((add) => {
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) {
        const isOnRim = has(i, j) && !(has(i - 1, j) && has(i + 1, j) && has(i, j - 1) && has(i, j + 1));
        if (isOnRim) add(x0 + i * dx, y0 + j * dy, values[columns * j + i]);
      }
    }
  });
  return (scope) => {
    const [i, j] = [(scope.x - x0) / dx, (scope.y - y0) / dy];
    const beyond = Math.max(Math.abs(i - clamp(i, columns)), Math.abs(j - clamp(j, rows)));
    if (!(beyond <= 0.5 + SLACK)) return reading.missing(file, scope, outside, nearest);
    let [sum, total, isCovered] = [0, 0, false];
    for (let row = Math.floor(j); row <= Math.floor(j) + 1; row++) {
      for (let column = Math.floor(i); column <= Math.floor(i) + 1; column++) {
        const value = values[columns * clamp(row, rows) + clamp(column, columns)];
        if (Number.isNaN(value)) continue;
        const [across, up] = [Math.abs(i - column), Math.abs(j - row)];
        isCovered ||= Math.max(across, up) <= 0.5 + SLACK;
        sum += (1 - across) * (1 - up) * value;
        total += (1 - across) * (1 - up);
      }
    }
    return isCovered ? sum / total : reading.missing(file, scope, 'the grid has NODATA there', nearest);
  };
}
