// Finds the time of each row of a table, in whichever columns it stands.
import { InputError } from '../../errors.ts';
import { quote } from '../io/text.ts';
import { compactDate, midnight } from './dates.ts';
import { type Column, listNames, type Table, usable } from './table.ts';
import { AXES, bareName } from './table-header.ts';
import { parseTimeUnit } from './time-units.ts';
import { toUtcFrom, zoneInName } from './zones.ts';

export interface TimeAxis {
  /** The columns that it is made from. */
  columns: Column[];
  /** By row, in seconds. Dates count from 1970, and clock times from midnight. */
  times: Float64Array;
  kind: 'date' | 'clock' | 'number';
  /** For dates: whether the file or the case says which zone they are in. */
  hasZone?: boolean;
  notes: string[];
}

const PARTS = {
  year: /^(year|yr|yy|yyyy|jahr|annee|année)$/,
  month: /^(month|mon?|mm|monat|mois)$/,
  day: /^(day|dy|dd|tag|jour)$/,
  dayOfYear: /^(doy|day_of_year|jday|julian(_day)?)$/,
  hour: /^(hours?|hr|hh|hhmm|time|stunde|heure|uhrzeit)$/,
  minute: /^(minutes?|min|mn|mi|mm)$/,
  second: /^(seconds?|sec|ss)$/,
};
const ZONE_COLUMN = /^(tz|tz_cd|time_?zone|utc_offset|zeitzone)$/;
/** The brackets of a time that has no dimension. */
const NO_UNIT = /^(-|1|t|nd|non-?dim\w*|dimensionless)?$/i;
/** Seconds since 1970, from 1985 to 2065. No run lasts so long that it would start at such a time. */
const UNIX_TIMES = [4.7e8, 3e9];

const allWithin = ({ values }: Column, low: number, high: number): boolean =>
  values.every((value) => Number.isInteger(value) && value >= low && value <= high);

/** The columns of a date that is given as year, month, day and so on, if it is. */
export function splitDate({ columns }: Table): Partial<Record<keyof typeof PARTS, Column>> | undefined {
  if (!columns.some(({ named }) => named)) {
    // The last column is the value.
    const [year, month, day, hour, minute] = columns.slice(0, -1);
    if (!day || !allWithin(year, 1800, 2199) || !allWithin(month, 1, 12) || !allWithin(day, 1, 31))
      return undefined;
    if (!hour || !allWithin(hour, 0, 24)) return { year, month, day };
    return { year, month, day, hour, minute: minute && allWithin(minute, 0, 59) ? minute : undefined };
  }
  const left = columns.filter(({ kind }) => kind === 'number');
  // In order, since "mm" is the month first and the minute after that.
  const entries = Object.entries(PARTS).map(([part, spelling]) => {
    const at = left.findIndex(({ name }) => spelling.test(bareName(name)));
    return [part, at < 0 ? undefined : left.splice(at, 1)[0]];
  });
  const parts = Object.fromEntries(entries);
  return parts.year && (parts.month || parts.dayOfYear) ? parts : undefined;
}

/** `zone` is that of dates which give none. */
export function timeAxis(table: Table, zone?: string): TimeAxis {
  const days = datesIn(table);
  const axis = days ? withTimeOfDay(table, days) : (clockTimes(table) ?? numberedTimes(table));
  for (const column of axis.columns) usable(table, column);
  return axis.kind === 'date' && !axis.hasZone ? inZone(table, axis, zone) : axis;
}

function datesIn(table: Table): TimeAxis | undefined {
  const spelt = table.columns.find(({ kind }) => kind === 'date');
  if (spelt)
    return { columns: [spelt], times: spelt.values, kind: 'date', hasZone: spelt.hasZone, notes: [] };
  const { year, month, day, dayOfYear, hour, minute, second } = splitDate(table) ?? {};
  if (!year) return compactDates(table);
  const columns = [
    year,
    month,
    day,
    month ? undefined : dayOfYear,
    hour,
    hour && minute,
    hour && minute && second,
  ];
  const hours = hour && secondsOfDay(hour);
  const times = year.values.map((number, row) => {
    const start = month ? midnight(number, month.values[row], day?.values[row] ?? 1) : midnight(number, 1, 1);
    const [, , , days, , minutes, seconds] = columns.map((column) => column?.values[row]);
    if (start === undefined)
      throw new InputError(
        `${table.file}, line ${table.lines[row]}: there is no such date. Correct it, or remove the row.`,
      );
    return start + 86400 * ((days ?? 1) - 1) + (hours?.[row] ?? 0) + 60 * (minutes ?? 0) + (seconds ?? 0);
  });
  return { columns: columns.filter((column) => column !== undefined), times, kind: 'date', notes: [] };
}

/** Dates that look like numbers, such as 202401311200. */
function compactDates(table: Table): TimeAxis | undefined {
  const column =
    table.columns.find(({ name }) => /^(date|datum|yyyymmdd)/.test(bareName(name))) ?? timeColumn(table);
  if (parseTimeUnit(column.unit) || compactDate(`${column.values[0]}`) === undefined) return undefined;
  const times = column.values.map((digits, row) => {
    const time = Number.isNaN(digits) ? digits : compactDate(`${digits}`);
    if (time !== undefined) return time;
    throw new InputError(
      `${table.file}, line ${table.lines[row]}: ${digits} is not a date, as the first row's ${column.values[0]} is. Correct it; or, for seconds, head the column "time (s)".`,
    );
  });
  return { columns: [column], times, kind: 'date', notes: [] };
}

/** Hours, or hours and minutes run together, as in 1330. */
function secondsOfDay({ values, name }: Column): Float64Array {
  const isJoined = /hhmm/i.test(name) || values.some((value) => value > 24);
  return values.map((value) =>
    isJoined ? 3600 * Math.floor(value / 100) + 60 * (value % 100) : 3600 * value,
  );
}

function withTimeOfDay({ columns }: Table, days: TimeAxis): TimeAxis {
  if (days.times.some((time) => time % 86400)) return days;
  const isHours = (column: Column): boolean =>
    column.kind === 'number' &&
    PARTS.hour.test(bareName(column.name)) &&
    days.times.some((time, row) => time === days.times[row - 1]) &&
    column.values.every((value) => value >= 0 && value <= 2400);
  const rest = columns.filter((column) => !days.columns.includes(column));
  const clock = rest.find(({ kind }) => kind === 'clock') ?? rest.find(isHours);
  if (!clock) return days;
  const seconds = clock.kind === 'clock' ? clock.values : secondsOfDay(clock);
  return {
    ...days,
    columns: [...days.columns, clock],
    times: days.times.map((day, row) => day + seconds[row]),
  };
}

function inZone(table: Table, axis: TimeAxis, given: string | undefined): TimeAxis {
  const column = table.columns.find(({ name }) => ZONE_COLUMN.test(bareName(name)));
  const headed = axis.columns.map(({ name, unit }) => zoneInName(`${name} ${unit}`)).find(Boolean);
  if (given === undefined && !column && !headed) return axis;
  const known = new Map<string, ReturnType<typeof toUtcFrom>>();
  const times = axis.times.map((local, row) => {
    const zone = given ?? column?.texts?.[row] ?? headed ?? `${column?.values[row]}`;
    if (!known.has(zone)) known.set(zone, toUtcFrom(zone));
    const toUtc = known.get(zone);
    if (toUtc) return Number.isNaN(local) ? local : toUtc(local);
    throw new InputError(
      `${table.file}${given === undefined ? `, line ${table.lines[row]}` : ''}: the time zone ${quote(zone)} is not known. Give "zone" as an offset, such as "+05:30", or as a place, such as "Asia/Kolkata".`,
    );
  });
  return { ...axis, times, hasZone: true, columns: [...axis.columns, ...(column?.kind ? [column] : [])] };
}

function clockTimes({ columns }: Table): TimeAxis | undefined {
  const column = columns.find(({ kind }) => kind === 'clock');
  if (!column) return undefined;
  const isMinutes = /(?<![h:\w])(mm?|min):s/i.test(`${column.name} ${column.unit}`);
  const times = isMinutes ? column.values.map((value) => value / 60) : column.values;
  return { columns: [column], times, kind: isMinutes ? 'number' : 'clock', notes: [] };
}

/** The column that is named for time, or else the first. */
function timeColumn({ columns, file }: Table): Column {
  const named = columns.filter((column) => AXES.time.test(bareName(column.name)));
  const plain = named.filter((column) => bareName(column.name) === 'time');
  if (named.length > 1 && plain.length !== 1 && named[0] !== columns[0]) {
    throw new InputError(
      `${file}: cannot tell which of ${listNames(named)} is time. Name exactly one column "time".`,
    );
  }
  return plain[0] ?? named[0] ?? columns.find((column) => column.named) ?? columns[0];
}

function numberedTimes(table: Table): TimeAxis {
  const column = timeColumn(table);
  const { name: title, values } = column;
  const [first] = usable(table, column);
  const unit = parseTimeUnit(column.unit) ?? (column.unit ? undefined : parseTimeUnit(title));
  const axis = (seconds: number, since?: number, note?: string): TimeAxis => ({
    columns: [column],
    times: values.map((value) => seconds * value + (since ?? 0)),
    kind: since === undefined ? 'number' : 'date',
    hasZone: true,
    notes: note ? [`${table.file}: ${note}`] : [],
  });
  if (unit?.since !== undefined) return axis(unit.seconds, unit.since);
  const unix = (unit ? [unit.seconds] : [1, 1e-3]).find(
    (seconds) => seconds <= 1 && first * seconds > UNIX_TIMES[0] && first * seconds < UNIX_TIMES[1],
  );
  if (unix) return axis(unix, 0, `times such as ${first} are taken as Unix times, which count from 1970.`);
  if (unit)
    return axis(
      unit.seconds,
      undefined,
      unit.seconds === 1 ? undefined : `times were converted from ${unit.name} to seconds.`,
    );
  const place = `${table.file}, line ${table.lines[0]}`;
  if (/^date/.test(bareName(title))) {
    throw new InputError(
      `${place}: ${first} in the column ${quote(title)} is not a date. Write dates as 2024-01-31 12:00, or call the column "time (s)" or "time (d)".`,
    );
  }
  if (NO_UNIT.test(column.unit) && !/month/i.test(title)) return axis(1);
  throw new InputError(
    `${place}: the unit of ${quote(title)} is not known. Head the column "time (s)", "time (min)", "time (h)" or "time (d)".`,
  );
}
