// Where a mesh in degrees has been projected, data and places in degrees follow it.
import { chooseProjection, projectToMetres } from '../formats/mesh/degrees.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import type { SpatialField } from './reading.ts';

type Pair = [number, number];

export interface MapProjection {
  toMetres(longitude: number, latitude: number): Pair;
  toDegrees(x: number, y: number): Pair;
}

export async function projectMesh(
  inDegrees: Triangulation,
  name: string,
): Promise<{ source: Triangulation; projection: MapProjection }> {
  const { project, definition } = await chooseProjection(inDegrees, name);
  const converter = (await import('proj4')).default('WGS84', definition);
  return {
    source: await projectToMetres(inDegrees, name),
    projection: { toMetres: project, toDegrees: (x, y) => converter.inverse<Pair>([x, y]) },
  };
}

/** Whether these x and y, in turn, could all be longitudes and latitudes. A world grid juts out by half a cell. */
export function fitsOnGlobe(points: ArrayLike<number>, margin = 0): boolean {
  for (let i = 0; i < points.length; i++) if (Math.abs(points[i]) > (i & 1 ? 90 : 360) + margin) return false;
  return true;
}

/** A field in degrees, read at places in metres. Longitudes are counted as they are near `meridian`. */
export function fromDegrees(field: SpatialField, projection: MapProjection, meridian: number): SpatialField {
  return (scope) => {
    const [longitude, y] = projection.toDegrees(scope.x, scope.y);
    return field({ ...scope, x: longitude - 360 * Math.round((longitude - meridian) / 360), y });
  };
}
