import { parseCell } from './table-cells.ts';
import { countValues, type Row } from './table-rows.ts';

/** The names that mark a column as a coordinate or as time, once `bareName` has reduced them. */
export const AXES = {
  x: /^((coord|pos|utm|point)_?)?x(_?(m|coord\w*|pos\w*|utm))?$|^(utm_?)?east(ing)?(_m)?$|^(points|coordinates):0$|^(lon|long|lng|longitude)$/,
  y: /^((coord|pos|utm|point)_?)?y(_?(m|coord\w*|pos\w*|utm))?$|^(utm_?)?north(ing)?(_m)?$|^(points|coordinates):1$|^(lat|latitude)$/,
  time: /^(t|time|date|date_?time|time_?stamp|elapsed(_time)?|seconds?|minutes?|hours?|days?|epoch|unix_?time)(_(s|sec|min|h|hr|hours|d|days|utc))?$/,
};

const UNIT =
  /^([([].*[)\]]|-?|%|°\w?|[kcm]?m|ft|s|sec|min|h|hr|d|deg\w*|utc|cfs|[^/]{1,6}\/[^/]{1,6}|\d+[sdn])$/i;

/** A column's name in lower case and without its unit: "Water level (m)" gives "water_level". */
export function bareName(name: string): string {
  return name
    .slice(0, 200)
    .toLowerCase()
    .replace(/[([].*/s, '')
    .trim()
    .replace(/[\s.-]+/g, '_');
}

export interface Header {
  names?: string[];
  units?: string[];
  /** Data starts after this line. */
  lastLine: number;
}

function namesAnAxis(row: Row): boolean {
  return (
    row.cells.length > 1 &&
    row.cells.some((cell) => Object.values(AXES).some((axis) => axis.test(bareName(cell))))
  );
}

/** As in "#YY MM DD hh mm", above a line of units that looks much the same. */
function namesDateParts({ cells }: Row): boolean {
  return /^(yy|yyyy|year) (mm|month) (dd|day) /i.test(cells.join(' '));
}

/** Finds the names of the columns among titles, comments and units. A table may have none. */
export function findHeader(sample: Row[]): Header {
  const rows = sample.filter((row) => !row.comment);
  const isData = (row: Row): boolean => countValues(row) >= 2 && !namesAnAxis(row);
  // Titles may hold numbers too, so a row of names with an axis in it counts even below them.
  const firstNames = rows.findIndex((row) => countValues(row) === 0 && namesAnAxis(row));
  const firstData = rows.find((row, index) => index > firstNames && isData(row)) ?? rows.find(isData);
  if (!firstData) return { lastLine: Infinity };
  const width = firstData.cells.length;
  const above = rows.filter((row) => row.line < firstData.line);
  const texts = above.filter((row) => countValues(row) === 0 && row.cells.length > 1);
  const comments = sample.filter(
    (row) => row.comment && row.line < firstData.line && row.cells.length === width,
  );
  const isUnits = (row: Row): boolean => row.cells.every((cell) => UNIT.test(cell));
  const fits = (row: Row): boolean => row.cells.length === width;
  const header =
    texts.filter(fits).findLast(namesAnAxis) ??
    above.filter(fits).findLast(namesAnAxis) ??
    texts.findLast(namesAnAxis) ??
    texts.filter(fits).findLast((row) => !isUnits(row)) ??
    texts.findLast(fits) ??
    comments.find(namesDateParts) ??
    comments.findLast(namesAnAxis);
  // A row that starts with a value is data, however damaged, and must not pass for a title.
  const start =
    above.find(
      (row) =>
        row.line > (header?.line ?? 0) &&
        (header ? countValues(row) > 0 : row.cells.length > 1 && parseCell(row.cells[0])),
    ) ?? firstData;
  const units = header && texts.find((row) => row.line > header.line && row.line < start.line);
  return { names: header?.cells, units: units?.cells, lastLine: start.line - 1 };
}
