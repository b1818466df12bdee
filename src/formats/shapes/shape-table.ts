// Shapes in CSV: a corner on each row, or WKT in one column, as QGIS writes it.
import Papa from 'papaparse';
import { InputError } from '../../errors.ts';
import type { Point } from '../../mesh/mesher/outline.ts';
import { parseNumber } from '../io/decimal.ts';
import { quote } from '../io/text.ts';
import { placeColumns } from '../table/samples.ts';
import { type Column, readTable, usable } from '../table/table.ts';
import { bareName } from '../table/table-header.ts';
import { type Feature, shapesOf } from './geojson.ts';
import type { Attribute, Shape } from './shape.ts';

export const WKT_SHAPE = /\b((?:MULTI)?(?:POINT|LINESTRING|POLYGON)) ?Z?M? ?(?=\([\s(]*[-+.\d])/i;
const SHAPE_NAME = /(^|_)(f?id|name|part|ring|shape|polygon|line|house|building|zone)$/;

/** With `rowsArePoints`, each row is a point. Otherwise rows are joined into lines. */
export function readShapeTable(bytes: Uint8Array, file: string, rowsArePoints: boolean): Shape[] {
  const table = readTable(bytes, file);
  const places = placeColumns(table);
  const [x, y] = places.map((column) => usable(table, column));
  const gap = x.findIndex((east, row) => Number.isNaN(east + y[row]));
  if (gap >= 0)
    throw new InputError(
      `${file}, line ${table.lines[gap]}: x or y is missing. Fill it in, or remove the row.`,
    );
  const points = Array.from(x, (east, row): Point => [east, y[row]]);
  const others = table.columns.filter((column) => !places.includes(column));
  const starts = rowsArePoints ? [...points.keys()] : startsOfShapes(points, others, table.lines);
  return starts.map((first, index) => {
    const entries = others.map((column): [string, Attribute] => [column.name, entryOf(column, first)]);
    return {
      kind: rowsArePoints ? 'point' : 'line',
      paths: [points.slice(first, starts[index + 1])],
      attributes: new Map(entries.filter(([, value]) => value !== '')),
      label: starts.length > 1 ? `${file}, line ${table.lines[first]}` : file,
    };
  });
}

function entryOf({ kind, values, texts }: Column, row: number): Attribute {
  return kind === 'number' && !Number.isNaN(values[row]) ? values[row] : (texts?.[row] ?? '');
}

/** A shape ends where a column of names changes, or else at an empty line, or else where it closes. */
function startsOfShapes(points: Point[], columns: Column[], lines: Uint32Array): number[] {
  const startsWhere = (isNew: (row: number) => boolean): number[] =>
    [...points.keys()].filter((row) => row === 0 || isNew(row));
  let first = 0;
  const closings = startsWhere((row) => {
    const hasClosed = row - first > 3 && `${points[row - 1]}` === `${points[first]}`;
    if (hasClosed) first = row;
    return hasClosed;
  });
  const candidates = [
    ...columns
      .filter(({ name }) => SHAPE_NAME.test(bareName(name)))
      .map((column) => startsWhere((row) => entryOf(column, row) !== entryOf(column, row - 1))),
    startsWhere((row) => lines[row] > lines[row - 1] + 1),
    closings,
  ];
  // A column that counts the corners would leave one in each shape.
  const isSound = (starts: number[]): boolean =>
    starts.length > 1 && starts.every((start, index) => (starts[index + 1] ?? points.length) > start + 1);
  return candidates.find(isSound) ?? [0];
}

export function readWktTable(text: string, file: string): Shape[] {
  const isBare = WKT_SHAPE.exec(text)?.index === 0;
  const rows = isBare
    ? text
        .trim()
        .split(/\n(?=[A-Z])/i)
        .map((wkt) => ({ wkt }))
    : Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: 'greedy' }).data;
  const features = rows.map((row, index): Feature => {
    const entries = Object.entries(row).map(([name, cell]) => [name, String(cell)]);
    const wkt = entries.find(([, cell]) => WKT_SHAPE.test(cell))?.[1];
    const properties = entries
      .filter(([, cell]) => cell !== wkt && cell !== '')
      .map(([name, cell]) => [name, parseNumber(cell) ?? cell]);
    return {
      geometry: wkt ? geometryOf(wkt, `${file}, shape ${index + 1}`) : null,
      properties: Object.fromEntries(properties),
    };
  });
  return shapesOf(features, file);
}

function geometryOf(wkt: string, label: string): Feature['geometry'] {
  const type = (WKT_SHAPE.exec(wkt)?.[1] ?? '').toLowerCase();
  const nested = wkt
    .slice(wkt.indexOf('('))
    .replace(/[^(),\s][^(),]*/g, (position) => `[${position.trim().split(/\s+/).map(Number)}]`)
    .replaceAll('(', '[')
    .replaceAll(')', ']');
  try {
    const lists: unknown[][] = JSON.parse(nested);
    return {
      type,
      coordinates:
        type === 'point' ? lists[0] : type === 'multipoint' ? lists.map((each) => each.flat()) : lists,
    };
  } catch {
    throw new InputError(
      `${label}: ${quote(wkt)} is not well-formed WKT. Check its brackets, and put it in double quotes.`,
    );
  }
}
