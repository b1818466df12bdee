// What kind of data a file holds.

import { InputError } from '../errors.ts';
import { decodeCharacters } from '../formats/io/text.ts';
import { isGrid } from '../formats/raster/grid.ts';
import { type Column, readTable } from '../formats/table/table.ts';
import { AXES, bareName } from '../formats/table/table-header.ts';
import type { DataSource } from './schema.ts';

export type Kind = 'grid' | 'points' | 'series' | 'mesh' | 'frames';

const MESH_MARK = /^\s*(<|# ?vtk|\$(MeshFormat|NOD|Comments))/i;
const MESH_NAME = /\.(msh|vt[uk]|2dm|14|grd|gr3|su2|meshb?|node|ele)(\.gz)?$/i;
const TABLE_NAME = /\.(csv|tsv|xyz)(\.gz)?$/i;

/** By content, except that meshes of bare numbers look like tables and go by their names. `bytes` are plain. */
export function kindOf(bytes: Uint8Array, name: string, { array }: DataSource): Kind {
  const head = decodeCharacters(bytes.subarray(0, 4096));
  if (MESH_MARK.test(head)) return /<Collection\b/.test(head) ? 'frames' : 'mesh';
  if (isGrid(bytes, name)) return 'grid';
  if (MESH_NAME.test(name) || (array !== undefined && !TABLE_NAME.test(name))) return 'mesh';
  return tableKind(readTable(bytes, name).columns, name);
}

function tableKind(columns: Column[], name: string): Kind {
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
  const time = named ?? columns.find(({ kind }) => kind === 'date');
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
