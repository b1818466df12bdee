import type { Crs } from '../geo/crs.ts';
import { boxOf } from '../mesh/box.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import { chooseArray } from './choose-array.ts';
import { type Carrier, foreignCarrier, ownCarrier } from './mesh-field.ts';
import type { Reading, SpatialField } from './reading.ts';
import type { Surroundings } from './surroundings.ts';

/** Files round their coordinates to f32, or to seven digits. */
const ROUNDING = 1e-6;

/** A mesh file that is read for its arrays. */
export class MeshFile {
  private readonly source: Triangulation;
  private readonly name: string;
  private readonly carrier: Carrier;

  /** `earlier` is the frame before this one, whose search tree serves again if the triangles are the same. */
  constructor(
    source: Triangulation,
    name: string,
    surroundings: Surroundings,
    crs?: Crs,
    earlier?: MeshFile,
  ) {
    this.source = source;
    this.name = name;
    const isRepeat =
      earlier &&
      areEqual(source.triangles, earlier.source.triangles) &&
      areEqual(source.points, earlier.source.points);
    this.carrier = isRepeat ? earlier.carrier : carrierFor(source, name, surroundings, crs);
  }

  field(reading: Reading): SpatialField {
    return this.carrier(chooseArray(this.source, this.name, reading), this.name, reading);
  }
}

function carrierFor(source: Triangulation, name: string, surroundings: Surroundings, crs?: Crs): Carrier {
  const { mesh, map } = surroundings;
  const extent = boxOf(source.points);
  if (mesh?.sidesPerCell === 3 && areEqual(source.triangles, mesh.source.triangles)) {
    const inMetres = (point: number): number[] => [mesh.points[2 * point], mesh.points[2 * point + 1]];
    if (liesAt(source, inMetres)) return ownCarrier(mesh);
    const degrees = map.fromDegrees([
      [extent[0], extent[1]],
      [extent[2], extent[3]],
    ]);
    if (
      degrees &&
      liesAt(source, (point) => degrees.inverse(mesh.points[2 * point], mesh.points[2 * point + 1]))
    )
      return ownCarrier(mesh);
  }
  const carrier = foreignCarrier(source);
  const follow = surroundings.coordinatesOf(crs, extent, name);
  return (array, file, reading) => {
    if (reading.source.fill !== undefined) surroundings.checkCover(crs, extent, name);
    return follow(carrier(array, file, reading));
  };
}

/** Whether the corners are where `placeOf` puts them, to within rounding. */
function liesAt({ points, triangles }: Triangulation, placeOf: (point: number) => number[]): boolean {
  const largest = points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const seen = new Uint8Array(points.length / 2);
  return triangles.every((point) => {
    if (seen[point]) return true;
    seen[point] = 1;
    const [x, y] = placeOf(point);
    return Math.abs(x - points[2 * point]) + Math.abs(y - points[2 * point + 1]) <= ROUNDING * largest;
  });
}

function areEqual(a: Uint32Array | Float64Array, b: Uint32Array | Float64Array): boolean {
  return a === b || (a.length === b.length && a.every((value, i) => value === b[i]));
}
