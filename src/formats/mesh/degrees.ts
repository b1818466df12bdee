import { formatPoint } from '../../errors.ts';
import type { FileTriangulation, Triangulation } from '../../mesh/mesh.ts';
import { meshError, nodeLabel } from '../../mesh/messages.ts';
import { quote } from '../io/text.ts';

/** From longitude and latitude in degrees to x and y in metres. */
export type Projection = (longitude: number, latitude: number) => [number, number];

const DEGREES_NOTE =
  'The coordinates may be longitude and latitude. If so, project them to metres, for instance with "project": "utm".';
const RADIANS = Math.PI / 180;

/** Whether a mesh fits on the globe, and lies further from the origin than a drawing would. */
export function looksLikeDegrees({ points }: Triangulation): boolean {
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
  if (looksLikeDegrees(source)) source.notes.push(DEGREES_NOTE);
}

/** The middle of the mesh's extent, which may span the 180th meridian. */
function middle(source: Triangulation): [number, number] {
  const { points, triangles } = source;
  const reference = points[2 * triangles[0]];
  let [west, south, east, north] = [0, 90, 0, -90];
  for (const p of triangles) {
    if (!(Math.abs(points[2 * p]) <= 360 && Math.abs(points[2 * p + 1]) <= 90)) {
      throw meshError(
        source,
        `${nodeLabel(source, p)} is not a longitude and latitude in degrees. Remove the projection.`,
      );
    }
    const offset = wrap(points[2 * p] - reference);
    west = Math.min(west, offset);
    east = Math.max(east, offset);
    south = Math.min(south, points[2 * p + 1]);
    north = Math.max(north, points[2 * p + 1]);
  }
  return [wrap(reference + (west + east) / 2), (south + north) / 2];
}

function wrap(longitude: number): number {
  return longitude - 360 * Math.floor(longitude / 360 + 0.5);
}

function projString(source: Triangulation, name: string): string {
  const [longitude, latitude] = middle(source);
  const utm = (zone: number, south: boolean): string =>
    `+proj=utm +zone=${zone}${south ? ' +south' : ''} +datum=WGS84`;
  const key = name.trim().toLowerCase();
  if (key === 'utm') return utm(Math.floor(longitude / 6) + 31, latitude < 0);
  if (key === 'local')
    return `+proj=tmerc +lon_0=${longitude} +lat_0=${latitude} +k=1 +x_0=0 +y_0=0 +datum=WGS84`;
  const zone = /^utm:(0?[1-9]|[1-5]\d|60)([ns])$/.exec(key);
  if (zone) return utm(Number(zone[1]), zone[2] === 's');
  if (key.includes('+proj=') && !/\+proj=(longlat|latlong)/.test(key)) return name.trim();
  throw meshError(
    source,
    `unknown projection ${quote(name)}. Use "utm", a zone such as "utm:33n", "local", or a PROJ string that gives metres.`,
  );
}

/** The projection that `name` means for a mesh in degrees: "utm", "utm:33n", "local" or a PROJ string. */
export async function chooseProjection(
  source: Triangulation,
  name: string,
): Promise<{ project: Projection; definition: string }> {
  const definition = projString(source, name);
  const { default: proj4 } = await import('proj4');
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      const reason = error instanceof Error ? error.message : error;
      throw meshError(
        source,
        `the projection ${quote(definition)} cannot be used (${reason}). Check it, or use "local".`,
      );
    }
  };
  const converter = attempt(() => proj4('WGS84', definition));
  const project: Projection = (longitude, latitude) => {
    const [x, y] =
      Math.abs(latitude) <= 90
        ? attempt(() => converter.forward([wrap(longitude), latitude]))
        : [Number.NaN, Number.NaN];
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
    throw meshError(
      source,
      `${formatPoint(longitude, latitude)} is not a longitude and latitude that ${quote(name)} can project.`,
    );
  };
  return { project, definition };
}

/** A mesh in degrees, in metres. */
export async function projectToMetres(source: Triangulation, name: string): Promise<Triangulation> {
  const { project, definition } = await chooseProjection(source, name);
  const points = new Float64Array(source.points.length);
  for (let i = 0; i < points.length; i += 2) points.set(project(source.points[i], source.points[i + 1]), i);

  // The scale of a short step northwards, where the mesh is furthest from true.
  let distortion = 0;
  const stride = 2 * Math.ceil(points.length / 2000);
  for (let i = 0; i < points.length; i += stride) {
    const [longitude, latitude] = source.points.subarray(i, i + 2);
    const [x, y] = project(longitude, latitude - (latitude > 0 ? 1e-4 : -1e-4));
    const metresPerDegree = 111_133 - 560 * Math.cos(2 * latitude * RADIANS);
    distortion = Math.max(
      distortion,
      Math.abs(Math.hypot(x - points[i], y - points[i + 1]) / (1e-4 * metresPerDegree) - 1),
    );
  }
  const warning =
    distortion > 0.01 ? ` Lengths are distorted by up to ${(100 * distortion).toFixed(0)} %.` : '';
  const notes = (source.notes ?? []).filter((note) => note !== DEGREES_NOTE);
  return {
    ...source,
    points,
    notes: [...notes, `The mesh was projected to metres with "${definition}".${warning}`],
  };
}
