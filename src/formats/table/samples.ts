import { InputError, suggest } from '../../errors.ts';
import { quote } from '../io/text.ts';
import { type Column, readTable, type Table } from './table.ts';
import { AXES, bareName } from './table-header.ts';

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

export interface Series extends Samples {
  /** Increasing. A time that stands twice is a jump. */
  times: Float64Array;
}

const TIME_UNITS: [RegExp, number, string][] = [
  [/^ms$/, 1e-3, 'milliseconds'],
  [/^min(ute)?s?$/, 60, 'minutes'],
  [/^(h|hrs?|hours?)$/, 3600, 'hours'],
  [/^(d|days?)$/, 86400, 'days'],
];

function usable(table: Table, column: Column): Float64Array {
  if (column.problem) throw new InputError(`${table.file}, ${column.problem}`);
  return column.values;
}

function listNames(columns: Column[]): string {
  return columns.map((column) => quote(column.name)).join(', ');
}

function chooseValues(table: Table, axes: Column[], wanted: string | undefined): Column {
  const others = table.columns.filter((column) => !axes.includes(column));
  const fail = (message: string): never => {
    throw new InputError(`${table.file}: ${message}`);
  };
  if (wanted !== undefined) {
    const exact = others.filter((column) => column.name === wanted);
    const loose = others.filter(
      (column) =>
        column.name.toLowerCase() === wanted.toLowerCase() || bareName(column.name) === bareName(wanted),
    );
    const matches = exact.length > 0 ? exact : loose;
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
function sample(table: Table, axes: Column[], wanted: string | undefined): Samples & { rows: Uint32Array } {
  for (const axis of axes) usable(table, axis);
  const column = chooseValues(table, axes, wanted);
  const values = usable(table, column);
  const rows = table.lines.map((_, row) => row).filter((row) => !Number.isNaN(values[row]));
  if (rows.length === 0) throw new InputError(`${table.file}: the column ${quote(column.name)} is empty.`);
  for (const axis of axes) {
    const gap = rows.find((row) => Number.isNaN(axis.values[row]));
    if (gap === undefined) continue;
    throw new InputError(
      `${table.file}, line ${table.lines[gap]}: the column ${quote(axis.name)} has no number. Fill it in, or remove the row.`,
    );
  }
  const notes: string[] = [];
  if (rows.length < values.length) {
    const first = table.lines[values.findIndex(Number.isNaN)];
    notes.push(
      `${table.file}: rows with no value for ${quote(column.name)} (${values.length - rows.length}, from line ${first}) were left out.`,
    );
  }
  return { column: column.name, values: Float64Array.from(rows, (row) => values[row]), notes, rows };
}

/** Scattered points. Without a header the columns are x, y and values called "3", "4" and so on. */
export function readPoints(bytes: Uint8Array, name: string, column?: string): PointSamples {
  const table = readTable(bytes, name);
  const [x, y] = (['x', 'y'] as const).map((axis, position) => {
    if (!table.columns.some(({ named }) => named)) return table.columns[position];
    const matches = table.columns.filter((candidate) => AXES[axis].test(bareName(candidate.name)));
    const plain = matches.filter((candidate) => bareName(candidate.name) === axis);
    if (plain.length === 1 || matches.length === 1) return plain[0] ?? matches[0];
    throw new InputError(
      `${name}: cannot tell which of ${listNames(table.columns)} is ${axis}. Name exactly one column "${axis}".`,
    );
  });
  const { rows, ...samples } = sample(table, [x, y], column);
  const points = new Float64Array(2 * rows.length);
  for (let i = 0; i < rows.length; i++) {
    points[2 * i] = x.values[rows[i]];
    points[2 * i + 1] = y.values[rows[i]];
  }
  return { points, ...samples };
}

/** A date with or without a separate time of day, or else the column that is named for time, or else the first. */
function timeColumns({ columns, file }: Table): Column[] {
  const calendar = (['date', 'clock'] as const).flatMap(
    (kind) => columns.find((column) => column.kind === kind) ?? [],
  );
  if (calendar.length > 0) return calendar;
  const named = columns.filter((column) => AXES.time.test(bareName(column.name)));
  const plain = named.filter((column) => bareName(column.name) === 'time');
  if (named.length > 1 && plain.length !== 1 && named[0] !== columns[0]) {
    throw new InputError(
      `${file}: cannot tell which of ${listNames(named)} is time. Name exactly one column "time".`,
    );
  }
  return [plain[0] ?? named[0] ?? columns.find((column) => column.named) ?? columns[0]];
}

/** A time series. Dates become seconds from the earliest row; minutes, hours and days become seconds. */
export function readSeries(bytes: Uint8Array, name: string, column?: string): Series {
  const table = readTable(bytes, name);
  const axes = timeColumns(table);
  const { rows, ...samples } = sample(table, axes, column);
  const [{ kind, unit, name: title }] = axes;
  if (kind === 'number' && /^date/.test(bareName(title))) {
    throw new InputError(
      `${name}, line ${table.lines[0]}: ${axes[0].values[0]} in the column ${quote(title)} is not a date. Write dates as 2024-01-31 12:00, or call the column "time (s)" or "time (d)".`,
    );
  }
  const timeOf = (row: number): number => axes.reduce((sum, axis) => sum + axis.values[row], 0);
  const given = (unit || (bareName(title).split('_').at(-1) ?? '')).toLowerCase();
  const [, scale = 1, unitName] =
    (kind === 'number' && TIME_UNITS.find(([pattern]) => pattern.test(given))) || [];
  if (unitName) samples.notes.push(`${name}: times were converted from ${unitName} to seconds.`);
  let origin = 0;
  if (kind === 'date') {
    origin = table.lines.reduce(
      (earliest, _, row) => (Number.isNaN(timeOf(row)) ? earliest : Math.min(earliest, timeOf(row))),
      Infinity,
    );
    samples.notes.push(
      `${name}: t = 0 is ${new Date(1000 * origin).toISOString()}, and times are in seconds.`,
    );
  }
  const times = Float64Array.from(rows, (row) => scale * (timeOf(row) - origin));
  if (times[0] > times[times.length - 1] && times.every((time, i) => !(time > times[i - 1]))) {
    for (const column of [times, samples.values, rows]) column.reverse();
  }
  const lineOf = (row: number): number => table.lines[rows[row]];
  const isOneMoment = times.length === 2 && times[0] === times[1];
  const late = isOneMoment ? 1 : times.findIndex((time, i) => time < times[i - 1] || time === times[i - 2]);
  if (late >= 0) {
    throw new InputError(
      `${name}, line ${lineOf(late)}: the time ${times[late]} does not come after ${times[late - 1]}. ` +
        'Sort the rows, and give each its own time, or two rows the same time for a jump.',
    );
  }
  const jump = times.findIndex((time, i) => time === times[i - 1]);
  if (jump >= 0) {
    samples.notes.push(`${name}: where a time stands twice, as in line ${lineOf(jump)}, the value jumps.`);
  }
  return { times, ...samples };
}
