// Finds the EPSG code that a text stands for, and the shifts of older datums.

/** By datum, as .prj files spell it: what its UTM zones' numbers are added to, north and south of the equator. */
const UTM_CODES: [RegExp, north?: number, south?: number][] = [
  [/wgs.?(19)?84/i, 32600, 32700],
  [/etrs.?(19)?89/i, 25800],
  [/nad.?(19)?83(?![_(]?(20|harn|csrs|nsrs))/i, 26900],
  [/nad.?(19)?27/i, 26700],
  [/ed.?(19)?50|european.1950/i, 23000],
  [/gda.?(19)?94/i, undefined, 28300],
  [/gda.?2020/i, undefined, 7800],
];

/** ESRI's names of some national grids. */
const NAMED: Record<string, number> = {
  GCS_WGS_1984: 4326,
  WGS_1984_Web_Mercator_Auxiliary_Sphere: 3857,
  British_National_Grid: 27700,
  RD_New: 28992,
  RGF_1993_Lambert_93: 2154,
  NZGD_2000_New_Zealand_Transverse_Mercator: 2193,
  Belge_Lambert_1972: 31370,
  'CH1903+_LV95': 2056,
  CH1903_LV03: 21781,
  TM75_Irish_Grid: 29903,
  IRENET95_Irish_Transverse_Mercator: 2157,
};

/** The EPSG's Helmert transformations to WGS 84, for ranges of codes. They are good to a few metres; NAD27's to ten. */
const DATUM_SHIFTS: [first: number, last: number, shift: string][] = [
  [27700, 27700, '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489'],
  [28992, 28992, '565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725'],
  [31466, 31469, '598.1,73.7,418.2,0.202,0.045,-2.455,6.7'],
  [2056, 2056, '674.374,15.056,405.346'],
  [21781, 21781, '674.374,15.056,405.346'],
  [31370, 31370, '-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747'],
  [23028, 23038, '-87,-98,-121'],
  [29902, 29903, '482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15'],
  [26710, 26719, '-8,160,176'],
  [2100, 2100, '-199.87,74.79,246.62'],
  [31254, 31259, '577.326,90.129,463.919,5.137,1.474,5.297,2.4232'],
  [3003, 3004, '-104.1,-49.1,-9.9,0.971,-2.917,0.714,-11.68'],
];

export function datumShiftOf(code: number): string | undefined {
  return DATUM_SHIFTS.find(([first, last]) => code >= first && code <= last)?.[2];
}

function utmCode(datum: string, zone: number, isSouth: boolean): number | undefined {
  const base = UTM_CODES.find(([spelling]) => spelling.test(datum))?.[isSouth ? 2 : 1];
  return base && zone >= 1 && zone <= 60 ? base + zone : undefined;
}

/** ArcInfo's older .prj, with a keyword on each line. */
function codeInKeywords(text: string): number | undefined {
  const entry = (key: string): string => new RegExp(`^\\s*${key}\\s+(\\S+)`, 'im').exec(text)?.[1] ?? '';
  const datum = entry('datum') || entry('spheroid');
  if (/^geographic$/i.test(entry('projection'))) return /84|83|89|94/.test(datum) ? 4326 : undefined;
  if (!/^utm$/i.test(entry('projection')) || /feet/i.test(entry('units'))) return undefined;
  const zone = Number(entry('zone'));
  return utmCode(datum, Math.abs(zone), zone < 0 || Number(entry('yshift')) === 1e7);
}

function codeInWkt(text: string): number | undefined {
  const own = /(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\]$/.exec(text.slice(-60));
  if (own) return Number(own[1]);
  const name = /"([^"]*)"/.exec(text)?.[1] ?? '';
  const utm = /^(.*)[_ ](?:UTM|(MGA))[_ ]zone[_ ](\d+)([NS]?)$/i.exec(name);
  if (!utm) return Object.hasOwn(NAMED, name) ? NAMED[name] : undefined;
  return /foot|feet/i.test(text)
    ? undefined
    : utmCode(utm[1], Number(utm[3]), utm[4] === 'S' || Boolean(utm[2]));
}

export function codeIn(text: string): number | undefined {
  if (/^projection\s/i.test(text)) return codeInKeywords(text);
  if (/^[A-Z_]+\[/.test(text)) return codeInWkt(text);
  if (/CRS:?84$/i.test(text)) return 4326;
  const utm =
    /^\+proj=utm \+zone=(\d+)( \+south)? \+(?:datum|ellps)=WGS84(?: \+(?:units=m|no_defs|datum=WGS84))*$/.exec(
      text,
    );
  if (utm) return utmCode('WGS84', Number(utm[1]), Boolean(utm[2]));
  const code = /^(?:(?:urn:ogc:def:crs:)?epsg:(?:[\d.]*:)? ?)?(\d{4,5})$/i.exec(text);
  return code ? Number(code[1]) : undefined;
}
