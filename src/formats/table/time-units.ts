import { parseDate } from './dates.ts';

export interface TimeUnit {
  seconds: number;
  name: string;
  /** For "days since 2024-01-01": that date. */
  since?: number;
}

const UNITS: [RegExp, number, string][] = [
  [/^([µμu]s|microsec\w*)$/, 1e-6, 'microseconds'],
  [/^(ms|msecs?|millisec\w*)$/, 1e-3, 'milliseconds'],
  [/^(s|se[ck]s?|se[ckg][ou]nd\w*)$/, 1, 'seconds'],
  [/^(mn|mins?|minut\w*)$/, 60, 'minutes'],
  [/^(h|hrs?|hours?|std|stunden?|heures?|horas?|uur|uren)$/, 3600, 'hours'],
  [/^(d|days?|tage?|jours?|d[ií]as?|dagen)$/, 86400, 'days'],
  [/^(wks?|weeks?|wochen?|semaines?)$/, 7 * 86400, 'weeks'],
  [/^(a|yrs?|years?)$/, 365.25 * 86400, 'years of 365.25 days'],
];

/** A unit such as "h", "decimal hours" or "days since 2024-01-01"; undefined if the text names none. */
export function parseTimeUnit(text: string): TimeUnit | undefined {
  const [unit, date] = text.slice(0, 200).split(/[\s_]since[\s_]/i);
  const words = unit
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-zµμí]+/)
    .filter((word, _, all) => word !== 'a' || all.length === 1);
  const [, seconds, name] =
    words.flatMap((word) => UNITS.filter(([spelling]) => spelling.test(word))).at(0) ?? [];
  if (seconds === undefined || name === undefined) return undefined;
  // NetCDF files write "2001-5-5 0:0:0".
  const padded = date?.replace(/:(\d)\b/g, ':0$1').replace(/ 0?0:00$/, '');
  return { seconds, name, since: padded === undefined ? undefined : parseDate(padded)?.value };
}
