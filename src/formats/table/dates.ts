// Dates and times of day, in the spellings of gauge networks and spreadsheets. All results are in seconds.
import { ZONE, zoneOffset } from './zones.ts';

/** A date, as seconds since 1970. One without a zone is taken as UTC, so that no day has 23 hours. */
export interface ParsedDate {
  value: number;
  hasZone: boolean;
  /** The order of day and month under which it has this value, where that is not plain. */
  convention?: 'day first' | 'month first';
  /** Its value in the other order, if it has one. */
  otherwise?: number;
}

/** How the months begin in English, German, French, Dutch, Spanish, Italian and Portuguese. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pvb]r/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ago|ao[uû])/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^(d[eé][cz]|dic)/,
];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const CLOCK = String.raw`\d\d?[:h]\d\d(?::\d\d)?(?:[.,]\d+)?(?:\s*[ap]\.?m\.?)?`;
const MONTH = '[a-zäéû]{3,10}';
const TIME_LAST = new RegExp(
  String.raw`^(.{6,}?)(?:t|_|,?\s+(?:- )?)(${CLOCK}|\d{6}|\d{4}|\d\d)\s*(${ZONE})?$`,
);
const TIME_FIRST = new RegExp(String.raw`^(${CLOCK}),?\s+(.+)$`);
const SEPARATED = new RegExp(
  String.raw`^(\d{1,4}|${MONTH})(?:\.? |[-/.])(\d\d?|${MONTH})(?:[,.]? |[-/.])(\d{1,4})$`,
);
const JOINED = new RegExp(String.raw`^(\d\d?)(${MONTH})(\d\d|\d{4})$|^(\d{4})(\d\d)(\d\d)$`);

/** A time of day, or a length of time in hours and minutes. */
export function parseClock(text: string): number | undefined {
  const match = /^(\d{1,6})[:h]([0-5]\d(?:[.,]\d+$)?)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?$/.exec(
    text,
  );
  if (!match) return undefined;
  const [, hour, minute, second = '0', half] = match;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  return 3600 * hours + 60 * Number(minute.replace(',', '.')) + Number(second.replace(',', '.'));
}

/** Midnight on a day whose month counts from 1; undefined if there is no such day. Two-digit years end with 2069. */
export function midnight(year: number, month: number, day: number): number | undefined {
  const whole = year < 70 ? 2000 + year : year < 100 ? 1900 + year : year;
  const date = new Date(Date.UTC(whole, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : undefined;
}

/** Digits alone, from 20240131 to 20240131235959. */
export function compactDate(digits: string): number | undefined {
  const match = /^((?:1[89]|2[01])\d\d)(\d\d)(\d\d)(?:([01]\d|2[0-4])([0-5]\d)?([0-5]\d)?)?$/.exec(digits);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1).map((part) => Number(part ?? 0));
  const start = midnight(year, month, day);
  return start === undefined ? undefined : start + 3600 * hour + 60 * minute + second;
}

function parseDay(text: string): Omit<ParsedDate, 'hasZone'> | undefined {
  const parts = (SEPARATED.exec(text) ?? JOINED.exec(text))?.slice(1).filter(Boolean);
  if (!parts) return undefined;
  const [first, second, third] = parts;
  const hasName = /[a-z]/.test(text);
  const on = (year: string, month: string, day: string): number | undefined => {
    // 24-01-13 is as likely to start with the year as to end with it.
    if (year.length !== 4 && !(year.length === 2 && (hasName || !/[- ]/.test(text)))) return undefined;
    const number = /\d/.test(month) ? Number(month) : 1 + MONTHS.findIndex((name) => name.test(month));
    return midnight(Number(year), number, Number(day));
  };
  if (first.length === 4 && /\d/.test(first)) {
    const value = on(first, second, third);
    return value === undefined ? undefined : { value };
  }
  const dayFirst = on(third, second, first);
  const monthFirst = /^\d+\./.test(text) ? undefined : on(third, first, second);
  const value = dayFirst ?? monthFirst;
  if (value === undefined) return undefined;
  if (hasName || dayFirst === monthFirst) return { value };
  return dayFirst === undefined
    ? { value, convention: 'month first' }
    : { value, convention: 'day first', otherwise: monthFirst };
}

function atTime(day: string, time: string, zone?: string): ParsedDate | undefined {
  const date = parseDay(day);
  const seconds = parseClock(/^\d+$/.test(time) ? time.padEnd(4, '0').replace(/\d\d(?=.)/g, '$&:') : time);
  const offset = zone === undefined ? 0 : zoneOffset(zone);
  if (!date || seconds === undefined || seconds > 86400 || offset === undefined) return undefined;
  const later = seconds - offset;
  return {
    ...date,
    value: date.value + later,
    otherwise: date.otherwise === undefined ? undefined : date.otherwise + later,
    hasZone: zone !== undefined,
  };
}

/** Undefined for any other text. */
export function parseDate(spelt: string): ParsedDate | undefined {
  const text = spelt
    .toLowerCase()
    .replace(WEEKDAY, '')
    .replace(/(\d)(st|nd|rd|th)\b/, '$1')
    .replace(/^(\d+)年(\d+)月(\d+)日\s*/, '$1-$2-$3 ')
    .replace(/\s+/g, ' ')
    .trim();
  const [last, first] = [TIME_LAST.exec(text), TIME_FIRST.exec(text)];
  return (
    atTime(text, '0:00') ??
    (last ? atTime(last[1], last[2], last[3]) : undefined) ??
    (first ? atTime(first[2], first[1]) : undefined)
  );
}

/** As messages show a date. */
export function formatDate(seconds: number): string {
  const date = new Date(Math.round(1000 * seconds));
  return Number.isNaN(date.getTime()) ? `${seconds} s after 1970` : date.toISOString().replace('.000Z', 'Z');
}
