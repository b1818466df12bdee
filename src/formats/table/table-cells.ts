import { parseNumber } from '../io/decimal.ts';
import { parseClock, parseDate } from './dates.ts';

/** What a cell of a table says. Dates and clock times are in seconds. */
export interface Cell {
  kind: 'number' | 'date' | 'clock';
  value: number;
  /** The convention under which it has this value: a decimal mark, or the order of day and month. */
  convention?: Convention;
  /** Its value under the opposite convention, if it has one. */
  otherwise?: number;
  /** Whether a date gives its time zone. */
  hasZone?: boolean;
}

export const OPPOSITES = {
  '.': ',',
  ',': '.',
  'day first': 'month first',
  'month first': 'day first',
} as const;
export type Convention = keyof typeof OPPOSITES;

/** The second line has what the USGS, NOAA and others write for a gauge that is iced up, broken or not yet rated. */
const MISSING = new RegExp(
  String.raw`^(|-+|—|–|\*+|\?|na|n/a|#n/a|[-+]?nan|null|none|missing|no ?data|` +
    'ice|eqp|ssn|bkw|dis|rat|mnt|fld|pr|mm|m|nd|brt|art|lücke)$',
  'i',
);

export function isMissing(text: string): boolean {
  return MISSING.test(text);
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

/** The number, date or clock time in a cell; undefined for any other text. */
export function parseCell(cell: string): Cell | undefined {
  if (cell.length > 100) return undefined;
  const text = cell.replace('−', '-').toLowerCase();
  const decimal = parseDecimal(text);
  if (decimal) return decimal;
  const clock = parseClock(text);
  if (clock !== undefined) return { kind: 'clock', value: clock };
  const date = /\d/.test(text) ? parseDate(text) : undefined;
  return date && { kind: 'date', ...date };
}
