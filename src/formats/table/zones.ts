// Time zones, by offset or by name.

/** Hours east of Greenwich. CST and its kin are those of North America; IST has three meanings, and is left out. */
// biome-ignore format: a table
const HOURS = new Map(Object.entries({
  z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, mez: 1, met: 1, cest: 2, mesz: 2, mest: 2, eet: 2, eest: 3,
  msk: 3, sast: 2, sgt: 8, hkt: 8, awst: 8, jst: 9, kst: 9, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13,
  brt: -3, nst: -3.5, ndt: -2.5, ast: -4, adt: -3, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7,
  akst: -9, akdt: -8, hst: -10,
}));

const OFFSET = String.raw`[-+]\d\d?(?::?\d\d)?`;
/** The pattern of a zone in lower case. */
export const ZONE = `[a-z]{1,4}(?: ?${OFFSET})?|${OFFSET}`;

/** Seconds east of Greenwich, for "EST", "UTC+10" or "-03:30". */
export function zoneOffset(text: string): number | undefined {
  const match = /^([a-z]*) ?(?:([-+]?)(\d\d?)(?::?([0-5]\d))?)?$/.exec(text.toLowerCase());
  if (!match || text === '') return undefined;
  const [, name, sign, hours = '0', minutes = '0'] = match;
  const base = HOURS.get(name || 'utc');
  if (base === undefined || Number(hours) > 14) return undefined;
  return 3600 * base + (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

/** What turns a zone's clock time into UTC. It also knows places, such as "Europe/Paris", with their summer times. */
export function toUtcFrom(zone: string): ((local: number) => number) | undefined {
  const offset = zoneOffset(zone);
  if (offset !== undefined) return (local) => local - offset;
  if (!zone.includes('/')) return undefined;
  try {
    const format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
    const offsetAt = (utc: number): number =>
      zoneOffset(
        format
          .format(1000 * utc)
          .split(' ')
          .at(-1) ?? '',
      ) ?? 0;
    return (local) => local - offsetAt(local - offsetAt(local));
  } catch {
    return undefined;
  }
}

/** The zone that a column's name gives, as in "Date Time (GMT)" and "time_utc". */
export function zoneInName(name: string): string | undefined {
  const words = name
    .slice(0, 200)
    .matchAll(new RegExp(`(?<![a-z])[a-z]{3,4}(?![a-z])(?: ?${OFFSET})?`, 'gi'));
  return [...words].map(([word]) => word).find((word) => zoneOffset(word) !== undefined);
}
