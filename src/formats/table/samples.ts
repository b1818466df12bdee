import { InputError, suggest } from '../../errors.ts';
import { blankMarkers } from '../io/markers.ts';
import { quote } from '../io/text.ts';
import { formatDate } from './dates.ts';
import { type Column, listNames, readTable, type Table, usable } from './table.ts';
import { AXES, bareName } from './table-header.ts';
import { type TimeAxis, timeAxis } from './time-axis.ts';

/** What a case may say of how a table is to be read. */
export interface TableOptions {
  column?: string;
  /** The numbers that stand for no value. */
  missing?: number | number[];
  dayFirst?: boolean;
  zone?: string;
}

/** One column of a table. Rows where it is empty are left out, with a note. */
interface Samples {
  /** The name of the column that was read. */
  column: string;
  values: Float64Array;
  notes: string[];
}

export interface PointSamples extends Samples {
  /** x and y of sample i at 2i and 2i + 1. */
  points: Float64Array;
}

export interface Series extends Samples, Pick<TimeAxis, 'kind' | 'hasZone'> {
  /** Increasing. A time that stands twice is a jump. */
  times: Float64Array;
  /** The time of the earliest row, which may have no value in this column. */
  earliest: number;
}

/** The columns that a name means: by its very spelling, or else in any case, with any unit that it gives. */
export function columnsCalled(columns: Column[], wanted: string): Column[] {
  const exact = columns.filter(({ name }) => name === wanted);
  const plain = (text: string): string => text.toLowerCase().replace(/[\s()[\]]/g, '');
  const rest = plain(/[([].*/s.exec(wanted)?.[0] ?? '');
  const isMeant = ({ name, unit }: Column): boolean =>
    plain(name) === plain(wanted) || (bareName(name) === bareName(wanted) && (!rest || rest === plain(unit)));
  return exact.length > 0 ? exact : columns.filter(isMeant);
}

function chooseValues(table: Table, axes: Column[], wanted: string | undefined): Column {
  const others = table.columns.filter((column) => !axes.includes(column));
  const fail = (message: string): never => {
    throw new InputError(`${table.file}: ${message}`);
  };
  if (wanted !== undefined) {
    const matches = columnsCalled(others, wanted);
    if (matches.length > 1) fail(`more than one column is called ${quote(wanted)}. Give each its own name.`);
    return (
      matches[0] ??
      fail(
        `there is no column of values called ${quote(wanted)}. ${suggest(
          wanted,
          others.map((column) => column.name),
        )}`,
      )
    );
  }
  // Spreadsheets and data frames add columns that only count the rows.
  const counts = (column: Column): boolean =>
    (axes[0].named && !column.named) || /^(f?id|index|no_?|nr|row)$/.test(bareName(column.name));
  const numeric = others.filter((column) => column.kind === 'number' && !counts(column));
  if (numeric.length > 1)
    fail(`there are several columns of values: ${listNames(numeric)}. Choose one with "column".`);
  return (
    numeric[0] ??
    others.findLast((column) => column.problem) ??
    fail(`there is no column of values beside ${listNames(axes)}. Add one.`)
  );
}

/** The chosen column, and the rows in which it has a value. */
function sample(
  table: Table,
  axes: Column[],
  { column: wanted, missing }: TableOptions,
): Samples & { rows: Uint32Array } {
  for (const axis of axes) usable(table, axis);
  const column = chooseValues(table, axes, wanted);
  const values = usable(table, column);
  const notes = blankMarkers(values, missing, (row) => `${table.file}, line ${table.lines[row]}`);
  const rows = table.lines.map((_, row) => row).filter((row) => !Number.isNaN(values[row]));
  if (rows.length === 0) throw new InputError(`${table.file}: the column ${quote(column.name)} is empty.`);
  for (const axis of axes) {
    const gap = rows.find((row) => Number.isNaN(axis.values[row]));
    if (gap === undefined) continue;
    throw new InputError(
      `${table.file}, line ${table.lines[gap]}: the column ${quote(axis.name)} has no number. Fill it in, or remove the row.`,
    );
  }
  if (rows.length < values.length) {
    const first = table.lines[values.findIndex(Number.isNaN)];
    notes.push(
      `${table.file}: rows with no value for ${quote(column.name)} (${values.length - rows.length}, from line ${first}) were left out.`,
    );
  }
  return { column: column.name, values: Float64Array.from(rows, (row) => values[row]), notes, rows };
}

/** The columns of x and y. Without a header, they are the first two. */
export function placeColumns(table: Table): Column[] {
  return (['x', 'y'] as const).map((axis, position) => {
    if (!table.columns.some(({ named }) => named)) return table.columns[position];
    const matches = table.columns.filter((candidate) => AXES[axis].test(bareName(candidate.name)));
    const plain = matches.filter((candidate) => bareName(candidate.name) === axis);
    if (plain.length === 1 || matches.length === 1) return plain[0] ?? matches[0];
    throw new InputError(
      `${table.file}: cannot tell which of ${listNames(table.columns)} is ${axis}. Name exactly one column "${axis}".`,
    );
  });
}

/** Scattered points. Without a header the columns are x, y and values called "3", "4" and so on. */
export function readPoints(bytes: Uint8Array, name: string, options: TableOptions = {}): PointSamples {
  const table = readTable(bytes, name);
  const [x, y] = placeColumns(table);
  const { rows, ...samples } = sample(table, [x, y], options);
  const points = new Float64Array(2 * rows.length);
  for (let i = 0; i < rows.length; i++) {
    points[2 * i] = x.values[rows[i]];
    points[2 * i + 1] = y.values[rows[i]];
  }
  return { points, ...samples };
}

/** A time series, in seconds. */
export function readSeries(bytes: Uint8Array, name: string, options: TableOptions = {}): Series {
  const table = readTable(bytes, name, options.dayFirst);
  const { columns, kind, hasZone, ...axis } = timeAxis(table, options.zone);
  const { rows, ...samples } = sample(table, columns, options);
  samples.notes.push(...axis.notes);
  const times = Float64Array.from(rows, (row) => axis.times[row]);
  if (times[0] > times[times.length - 1] && times.every((time, i) => !(time > times[i - 1]))) {
    for (const column of [times, samples.values, rows]) column.reverse();
  }
  const lineOf = (row: number): number => table.lines[rows[row]];
  const isOneMoment = times.length === 2 && times[0] === times[1];
  const late = isOneMoment ? 1 : times.findIndex((time, i) => time < times[i - 1] || time === times[i - 2]);
  if (late >= 0) {
    const shown = kind === 'date' ? formatDate : String;
    throw new InputError(
      `${name}, line ${lineOf(late)}: the time ${shown(times[late])} does not come after ${shown(times[late - 1])}. ` +
        'Sort the rows, and give each its own time, or two rows the same time for a jump.',
    );
  }
  const jump = times.findIndex((time, i) => time === times[i - 1]);
  if (jump >= 0) {
    samples.notes.push(`${name}: where a time stands twice, as in line ${lineOf(jump)}, the value jumps.`);
  }
  const earliest = axis.times.reduce(
    (least, time) => (Number.isNaN(time) ? least : Math.min(least, time)),
    times[0],
  );
  return { times, earliest, kind, hasZone, ...samples };
}
