import { formatPoint, InputError } from '../../errors.ts';
import { type Crs, distortionAt, parseCrs, WGS84 } from '../../geo/crs.ts';
import { codeIn } from '../../geo/epsg.ts';
import type { FileTriangulation, Triangulation } from '../../mesh/mesh.ts';
import { meshError, nodeLabel } from '../../mesh/messages.ts';
import { quote } from '../io/text.ts';

export const DEGREES_NOTE =
  'The coordinates may be longitude and latitude. If so, project them to metres, for instance with "project": "utm".';

/** Whether a mesh fits on the globe, and lies further from the origin than a drawing would. */
export function looksLikeDegrees({ points }: Pick<Triangulation, 'points'>): boolean {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    const x = points[i];
    const y = points[i + 1];
    if (x < -180 || x > 360 || Math.abs(y) > 90) return false;
    west = Math.min(west, x);
    east = Math.max(east, x);
    south = Math.min(south, y);
    north = Math.max(north, y);
  }
  const distance = Math.hypot(Math.max(0, west, -east), Math.max(0, south, -north));
  return distance > Math.max(5, Math.hypot(east - west, north - south) / 2);
}

export function noteDegrees(source: FileTriangulation): void {
  if (source.crs ? codeIn(source.crs) === 4326 : looksLikeDegrees(source)) source.notes.push(DEGREES_NOTE);
}

/** The middle of some longitudes and latitudes, which may span the 180th meridian. */
function middle(points: ArrayLike<number>): [number, number] {
  let [west, south, east, north] = [0, 90, 0, -90];
  for (let i = 0; i < points.length; i += 2) {
    const offset = wrap(points[i] - points[0]);
    west = Math.min(west, offset);
    east = Math.max(east, offset);
    south = Math.min(south, points[i + 1]);
    north = Math.max(north, points[i + 1]);
  }
  return [wrap(points[0] + (west + east) / 2), (south + north) / 2];
}

function wrap(longitude: number): number {
  return longitude - 360 * Math.floor(longitude / 360 + 0.5);
}

/** The system that `name` means for these longitudes and latitudes: "utm", "utm:33n", "local", or one by its code or definition. */
export async function chooseProjection(points: ArrayLike<number>, name: string): Promise<Crs> {
  const [longitude, latitude] = middle(points);
  const key = name.trim().toLowerCase();
  const utm = (zone: number, isSouth: boolean): Promise<Crs> =>
    parseCrs(`EPSG:${(isSouth ? 32700 : 32600) + zone}`);
  if (key === 'utm') return utm(Math.floor(longitude / 6) + 31, latitude < 0);
  if (key === 'local')
    return parseCrs(`+proj=tmerc +lon_0=${longitude} +lat_0=${latitude} +k=1 +x_0=0 +y_0=0 +datum=WGS84`);
  const zone = /^utm:(0?[1-9]|[1-5]\d|60)([ns])$/.exec(key);
  if (zone) return utm(Number(zone[1]), zone[2] === 's');
  const crs = /^epsg:|\+proj=|\[/.test(key) ? await parseCrs(name) : undefined;
  if (crs && !crs.isGeographic) return crs;
  throw new InputError(
    `unknown projection ${quote(name)}. Use "utm", a zone such as "utm:33n", "local", or an EPSG code or PROJ string that gives metres.`,
  );
}

/** A mesh in degrees, in metres. */
export async function projectToMetres(source: Triangulation, name: string): Promise<Triangulation> {
  const { points: degrees, triangles } = source;
  const stray = triangles.find(
    (p) => !(Math.abs(degrees[2 * p]) <= 360 && Math.abs(degrees[2 * p + 1]) <= 90),
  );
  if (stray !== undefined) {
    throw meshError(
      source,
      `${nodeLabel(source, stray)} is not a longitude and latitude in degrees. Remove the projection.`,
    );
  }
  const used = new Float64Array(2 * triangles.length).map((_, i) => degrees[2 * triangles[i >> 1] + (i & 1)]);
  const crs = await chooseProjection(used, name).catch((error: Error) => {
    throw meshError(source, error.message);
  });
  const transform = (await parseCrs(WGS84)).to(crs);
  const points = new Float64Array(degrees.length);
  let distortion = 0;
  for (let i = 0; i < points.length; i += 2) {
    points.set(transform.forward(wrap(degrees[i]), degrees[i + 1]), i);
    if (Number.isNaN(points[i])) {
      throw meshError(
        source,
        `${formatPoint(degrees[i], degrees[i + 1])} is not a longitude and latitude that ${quote(name)} can project.`,
      );
    }
    if (i % (2 * Math.ceil(points.length / 2000)) === 0)
      distortion = Math.max(distortion, distortionAt(transform, wrap(degrees[i]), degrees[i + 1]));
  }
  const warning =
    distortion > 0.01 ? ` Lengths are distorted by up to ${(100 * distortion).toFixed(0)} %.` : '';
  const notes = (source.notes ?? []).filter((note) => note !== DEGREES_NOTE);
  return {
    ...source,
    points,
    crs: crs.epsg ? crs.name : crs.definition,
    notes: [...notes, `The mesh was projected to metres with "${crs.definition}".${warning}`],
  };
}
