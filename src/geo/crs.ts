// Coordinate reference systems, from EPSG codes, PROJ strings and the texts of .prj files.
import { InputError } from '../errors.ts';
import { quote } from '../formats/io/text.ts';
import { codeIn, datumShiftOf } from './epsg.ts';

export type Pair = [number, number];

/** Each gives NaN for a place that has no counterpart. */
export interface Transform {
  forward(x: number, y: number): Pair;
  inverse(x: number, y: number): Pair;
}

export interface Crs {
  /** For messages. */
  name: string;
  /** A PROJ string or WKT. */
  definition: string;
  epsg?: number;
  /** Whether x and y are longitude and latitude in degrees. */
  isGeographic: boolean;
  /** Set if its datum lies apart from WGS 84 by an amount that is not known. */
  isAdrift: boolean;
  to(other: Crs): Transform;
}

export const WGS84 = 'EPSG:4326';

/** The PROJ string for a GeoTIFF's keys, from the EPSG's tables; undefined if they do not define one. */
export async function definitionOfKeys(keys: Record<string, unknown>): Promise<string | undefined> {
  const { toProj4 } = await import('geotiff-geokeys-to-proj4');
  const { proj4, errors } = toProj4(keys as Parameters<typeof toProj4>[0]);
  // Files put x first, whatever the EPSG says.
  return Object.keys(errors).length > 0 ? undefined : proj4.replace(/ \+axis=\w+/, '');
}

async function definitionOfCode(code: number): Promise<string | undefined> {
  if (code === 4326) return '+proj=longlat +datum=WGS84';
  if (code === 3857) return 'EPSG:3857';
  const [hemisphere, zone] = [Math.floor(code / 100), code % 100];
  if ([326, 327].includes(hemisphere) && zone >= 1 && zone <= 60)
    return `+proj=utm +zone=${zone}${hemisphere === 327 ? ' +south' : ''} +datum=WGS84`;
  const definition = await definitionOfKeys({ GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: code });
  const shift = datumShiftOf(code);
  return definition && shift ? `${definition} +towgs84=${shift}` : definition;
}

export async function parseCrs(given: string): Promise<Crs> {
  const text = given.trim();
  const epsg = codeIn(text);
  const isSpelt = /\+proj=|^[A-Z_]+\[/.test(text);
  const definition = (epsg !== undefined && (await definitionOfCode(epsg))) || (isSpelt ? text : undefined);
  const unknown = (reason = ''): InputError =>
    new InputError(
      `the coordinate system ${quote(text)} is not known${reason}. Give an EPSG code, such as "EPSG:32756", a PROJ string or WKT.`,
    );
  if (!definition) throw unknown();
  const { default: proj4 } = await import('proj4');
  const parsed = (() => {
    try {
      return new proj4.Proj(definition) as unknown as {
        names: string[];
        a: number;
        datum: { datum_params?: number[] };
      };
    } catch (error) {
      throw unknown(` (${String(error instanceof Error ? error.message : error).slice(0, 60)})`);
    }
  })();
  const isLikeWgs84 = Math.abs(parsed.a - 6378137) < 1;
  return {
    name: epsg === undefined ? (/"([^"]*)"/.exec(text)?.[1] ?? text).slice(0, 200) : `EPSG:${epsg}`,
    definition,
    epsg,
    isGeographic: parsed.names.includes('longlat'),
    isAdrift: !isLikeWgs84 && !parsed.datum.datum_params?.some(Boolean),
    to(other) {
      const converter = proj4(definition, other.definition);
      const checked =
        (direction: 'forward' | 'inverse') =>
        (x: number, y: number): Pair => {
          try {
            const [first, second] = converter[direction]([x, y]);
            return Number.isFinite(first + second) ? [first, second] : [Number.NaN, Number.NaN];
          } catch {
            return [Number.NaN, Number.NaN];
          }
        };
      return { forward: checked('forward'), inverse: checked('inverse') };
    },
  };
}

/** The largest share by which a system's lengths differ from metres on the ground, at a longitude and latitude. */
export function distortionAt({ forward }: Transform, longitude: number, latitude: number): number {
  const [step, angle] = [latitude > 0 ? -1e-4 : 1e-4, (latitude * Math.PI) / 180];
  const [x, y] = forward(longitude, latitude);
  const stretch = ([east, north]: Pair, metresPerDegree: number): number =>
    Math.abs(Math.hypot(east - x, north - y) / Math.abs(step * metresPerDegree) - 1);
  return Math.max(
    stretch(forward(longitude, latitude + step), 111_133 - 560 * Math.cos(2 * angle)) || 0,
    stretch(forward(longitude + step, latitude), 111_413 * Math.cos(angle) - 94 * Math.cos(3 * angle)) || 0,
  );
}
