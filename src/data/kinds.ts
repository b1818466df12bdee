// What kind of data a file holds.

import { InputError } from '../errors.ts';
import { decodeCharacters, plainBytes } from '../formats/io/text.ts';
import { isSelafin } from '../formats/mesh/selafin.ts';
import { isNetcdf } from '../formats/netcdf/dataset.ts';
import { isTiff } from '../formats/raster/geotiff.ts';
import { isGrid } from '../formats/raster/grid.ts';
import { WKT_SHAPE } from '../formats/shapes/shape-table.ts';
import { isShapefile } from '../formats/shapes/shapefile.ts';
import { type Column, readTable, type Table } from '../formats/table/table.ts';
import { AXES, bareName } from '../formats/table/table-header.ts';
import { splitDate } from '../formats/table/time-axis.ts';
import type { DataSource } from './schema.ts';

export type Kind = 'grid' | 'points' | 'series' | 'mesh' | 'frames' | 'shapes' | 'image';

const MESH_MARK = /^\s*(<|# ?vtk|\$(MeshFormat|NOD|Comments))/i;
const MESH_NAME = /\.(msh|vt[uk]|2dm|14|grd|gr3|su2|meshb?|node|ele)(\.gz)?$/i;
const TABLE_NAME = /\.(csv|tsv|xyz)(\.gz)?$/i;

/** By content, except that meshes of bare numbers look like tables and go by their names. */
export function kindOf(stored: Uint8Array, name: string, { array }: DataSource): Kind {
  if (isTiff(stored)) return 'image';
  if (isSelafin(stored) || isNetcdf(stored)) return 'mesh';
  if (isShapefile(stored, name)) return 'shapes';
  const bytes = plainBytes(stored, name);
  const head = decodeCharacters(bytes.subarray(0, 4096));
  if (/^\s*\{/.test(head) || WKT_SHAPE.test(head)) return 'shapes';
  if (MESH_MARK.test(head)) return /<Collection\b/.test(head) ? 'frames' : 'mesh';
  if (isGrid(bytes, name)) return 'grid';
  if (MESH_NAME.test(name) || (array !== undefined && !TABLE_NAME.test(name))) return 'mesh';
  return tableKind(readTable(bytes, name), name);
}

/** Whether a case asks for shapes, which a table of their corners would not show by itself. */
export function asksForShapes({ file, polygon, inside, attribute, where }: DataSource): boolean {
  return file?.includes('*') === true || [polygon, inside, attribute, where].some((key) => key !== undefined);
}

function tableKind(table: Table, name: string): Kind {
  const { columns } = table;
  if (
    splitDate(table) &&
    !columns.some((column) => AXES.x.test(bareName(column.name)) && !isConstant(column))
  )
    return 'series';
  if (!columns.some(({ named }) => named)) {
    if (columns.length < 3 || columns[0].kind !== 'number') return 'series';
    const { values } = columns[0];
    const steps = values.subarray(1).map((value, row) => Math.sign(value - values[row]));
    if (!steps.every((step) => step !== 0 && step === steps[0])) return 'points';
    throw new InputError(
      `${name}: the first column could be x or time. Add a header, such as "x,y,value" or "time,first,second".`,
    );
  }
  const [x, y, named] = [AXES.x, AXES.y, AXES.time].map((axis) =>
    columns.find((column) => axis.test(bareName(column.name))),
  );
  const time =
    named ?? columns.find(({ kind, name: title }) => kind === 'date' || /^(time|date|datum)/i.test(title));
  if (x && y && columns.length === 2) return 'shapes';
  if (x && y && (!time || isConstant(time))) return 'points';
  if (x && y && time && !(isConstant(x) && isConstant(y))) {
    throw new InputError(
      `${name}: the rows differ both in place ("${x.name}", "${y.name}") and in time ("${time.name}"). ` +
        'Keep one place or one time; or, if a column is neither, rename it.',
    );
  }
  if (time || (!x && !y && columns.length <= 2)) return 'series';
  const names = columns.map((column) => `"${column.name}"`).join(', ');
  throw new InputError(
    `${name}: the columns are ${names}. For scattered points name two of them "x" and "y"; for a series name one "time".`,
  );
}

function isConstant({ values }: Column): boolean {
  return values.every((value) => Object.is(value, values[0]));
}
