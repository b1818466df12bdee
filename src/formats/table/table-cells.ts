import { parseNumber } from '../io/decimal.ts';

/** What a cell of a table says. Dates and clock times are in seconds. */
export interface Cell {
  kind: 'number' | 'date' | 'clock';
  value: number;
  /** The convention under which it has this value: a decimal mark, or the order of day and month. */
  convention?: Convention;
  /** Its value under the opposite convention, if it has one. */
  otherwise?: number;
}

export const OPPOSITES = {
  '.': ',',
  ',': '.',
  'day first': 'month first',
  'month first': 'day first',
} as const;
export type Convention = keyof typeof OPPOSITES;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_OF_DAY =
  /(?:t|,?\s+)(\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?)\s*([ap]m)?\s*(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$/;

export function isMissing(text: string): boolean {
  return /^(|-+|—|–|na|n\/a|#n\/a|[-+]?nan|null|none)$/i.test(text);
}

function parseDecimal(text: string): Cell | undefined {
  const plain = parseNumber(text.replace(',', '.'));
  if (plain !== undefined) {
    const convention = text.includes(',') ? ',' : text.includes('.') ? '.' : undefined;
    const otherwise = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(text) ? Math.round(1000 * plain) : undefined;
    return Number.isFinite(plain) ? { kind: 'number', value: plain, convention, otherwise } : undefined;
  }
  const grouped = /^([-+]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:([.,])(\d+))?$/.exec(text);
  if (!grouped || grouped[2] === grouped[3]) return undefined;
  const [, whole, separator, mark, fraction = '0'] = grouped;
  const convention = (mark ?? OPPOSITES[separator as Convention]) as Convention | undefined;
  return { kind: 'number', value: Number(`${whole.replaceAll(separator, '')}.${fraction}`), convention };
}

function parseClock(text: string): number | undefined {
  const match = /^(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*([ap]m)?$/.exec(text);
  if (!match) return undefined;
  const [, hour, minute, second = '0', half] = match;
  const hours = half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  return 3600 * hours + 60 * Number(minute) + Number(second.replace(',', '.'));
}

/** A date without a zone is taken as UTC, so that no day has 23 hours. */
function parseDate(text: string): Cell | undefined {
  const time = TIME_OF_DAY.exec(text);
  const [, clock = '0:00', half = '', sign = '+', zoneHours = '0', zoneMinutes = '0'] = time ?? [];
  const zone = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = parseClock(clock + half);
  const parts = /^(\d{1,4}|[a-z]{3,9})([-/. ])(\d\d?|[a-z]{3,9}),?\2(\d{1,4})$/.exec(
    text.slice(0, time?.index),
  );
  if (!parts || seconds === undefined) return undefined;
  const on = (year: string, month: string, day: string): number | undefined => {
    const index = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.slice(0, 3));
    const date = new Date(Date.UTC(Number(year), index, Number(day)));
    return year.length === 4 && date.getUTCMonth() === index
      ? date.getTime() / 1000 + seconds - zone
      : undefined;
  };
  const [, first, separator, second, third] = parts;
  const dayFirst = on(third, second, first);
  const monthFirst = separator === '.' ? undefined : on(third, first, second);
  const value = on(first, second, third) ?? dayFirst ?? monthFirst;
  if (value === undefined) return undefined;
  if (first.length === 4 || dayFirst === monthFirst) return { kind: 'date', value };
  if (dayFirst === undefined) return { kind: 'date', value, convention: 'month first' };
  return { kind: 'date', value, convention: 'day first', otherwise: monthFirst };
}

/** The number, date or clock time in a cell; undefined for any other text. */
export function parseCell(cell: string): Cell | undefined {
  if (cell.length > 100) return undefined;
  const text = cell.replace('−', '-').toLowerCase();
  const decimal = parseDecimal(text);
  if (decimal) return decimal;
  const clock = parseClock(text);
  return clock === undefined ? parseDate(text) : { kind: 'clock', value: clock };
}
