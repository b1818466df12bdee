import type { Box } from '../../mesh/box.ts';
import { MAX_GRID_VALUES } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { plainBytes, quote } from '../io/text.ts';

export interface Lattice {
  columns: number;
  rows: number;
  /** The centre of the south-western cell. */
  x0: number;
  y0: number;
  dx: number;
  dy: number;
}

/** Samples on a regular lattice. */
export interface Grid extends Lattice {
  /** The value at (x0 + i dx, y0 + j dy) is at `columns * j + i`; NaN where there is none. */
  values: Float64Array;
}

const KEY = /^(ncols|nrows|[xy]ll(corner|center|centre)|cellsize|d[xy]|[xy]dim|nodata(_value)?)$/;
const SYNTAX = { freeForm: true, comments: '#' };

/** The corners of the area that a grid covers. */
export function gridExtent({ columns, rows, x0, y0, dx, dy }: Lattice): Box {
  return [x0 - dx / 2, y0 - dy / 2, x0 + (columns - 0.5) * dx, y0 + (rows - 0.5) * dy];
}

/** A marker is often held as an f32, and printed with other digits in the header than below it. */
export function isNoData(value: number, marker: number): boolean {
  if (!Number.isFinite(value) || Math.fround(value) === Math.fround(marker)) return true;
  return Math.abs(marker) > 1e30 && Math.abs(value / marker - 1) < 1e-4;
}

/** Whether a data file is an ESRI ASCII grid, by its content. */
export function isGrid(bytes: Uint8Array, name: string): boolean {
  return /^(ncols|nrows|[xy]llc\w+|cellsize)$/i.test(
    new Scanner(plainBytes(bytes, name), name, SYNTAX).peek(),
  );
}

/** An ESRI ASCII grid, with the dx and dy that GDAL writes for cells that are not square. */
export function readGrid(file: Uint8Array, name: string): Grid {
  const [comma, point] = [44, 46];
  let bytes = plainBytes(file, name);
  // ArcGIS writes the decimal mark of its locale, and blanks alone separate values.
  if (bytes.includes(comma)) bytes = bytes.map((byte) => (byte === comma ? point : byte));
  const scanner: Scanner = new Scanner(bytes, name, SYNTAX);
  const header = new Map<string, number>();
  while (KEY.test(scanner.peek().toLowerCase())) {
    const key = scanner.word().toLowerCase().replace('centre', 'center');
    if (header.has(key)) scanner.fail(`${key} is given twice. Remove one.`);
    header.set(key, key.startsWith('nodata') ? scanner.value() : scanner.number());
  }
  const need = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((given) => given !== undefined);
    scanner.more();
    return (
      value ??
      scanner.fail(
        `expected ${keys[0]} in the header of an ESRI ASCII grid, but found ${quote(scanner.peek())}.`,
      )
    );
  };
  const [columns, rows] = [scanner.checkNatural(need('ncols')), scanner.checkNatural(need('nrows'))];
  const [dx, dy] = [need('cellsize', 'dx', 'xdim'), need('cellsize', 'dy', 'ydim')];
  if (Math.min(columns, rows, dx, dy) <= 0) scanner.fail('ncols, nrows and cellsize must be positive.');
  const x0 = header.get('xllcenter') ?? need('xllcorner') + dx / 2;
  const y0 = header.get('yllcenter') ?? need('yllcorner') + dy / 2;
  const noData = header.get('nodata_value') ?? header.get('nodata') ?? -9999;

  scanner.section = `the ${rows} rows of ${columns} values`;
  const values = new Float64Array(scanner.claim(columns * rows, 'values', 2, MAX_GRID_VALUES));
  for (let j = rows - 1; j >= 0; j--) {
    for (let i = 0; i < columns; i++) {
      const value = scanner.value();
      values[columns * j + i] = isNoData(value, noData) ? Number.NaN : value;
    }
    scanner.endRecord();
  }
  if (scanner.more()) scanner.fail(`there are values after ${scanner.section}. Check ncols and nrows.`);
  return { columns, rows, x0, y0, dx, dy, values };
}
