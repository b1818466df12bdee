import { InputError } from '../errors.ts';
import { crc32 } from '../formats/io/crc32.ts';
import { type ReadFile, siblingPath } from '../formats/io/files.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { fitsOnGlobe, fromDegrees, type MapProjection } from './projection.ts';
import type { SpatialField } from './reading.ts';

/** What data must know of its case. */
export interface Setting {
  /** Of the case file. */
  path: string;
  readFile: ReadFile;
  /** Absent while the mesh is still being made. */
  mesh?: Mesh;
  projection?: MapProjection;
  /** The time at which the run ends. */
  end: number;
}

/** The case's files and coordinates, and the record of what has been read. */
export class Surroundings {
  readonly mesh?: Mesh;
  readonly projection?: MapProjection;
  readonly end: number;
  readonly checksums: Record<string, number> = {};
  readonly notes = new Set<string>();
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
    this.mesh = setting.mesh;
    this.projection = setting.projection;
    this.end = setting.end;
  }

  pathOf(name: string): string {
    return siblingPath(this.setting.path, name);
  }

  /** A path as the case would give it. */
  nameOf(path: string): string {
    const folder = this.pathOf('');
    return path.startsWith(folder) ? path.slice(folder.length) : path;
  }

  /** Frames are read again as a run reaches them, and must then be as they were. */
  readonly read: ReadFile = async (path) => {
    const bytes = await this.setting.readFile(path);
    const [name, checksum] = [this.nameOf(path), crc32(bytes)];
    if (Object.hasOwn(this.checksums, name) && this.checksums[name] !== checksum) {
      throw new InputError(`${path}: the file has changed since the run began. Put it back, or start again.`);
    }
    this.checksums[name] = checksum;
    return bytes;
  };

  /** Returns what turns a field in the coordinates of these points into one in the mesh's. */
  coordinatesOf(points: ArrayLike<number>, name: string, margin = 0): (field: SpatialField) => SpatialField {
    const { projection } = this;
    if (!projection || !fitsOnGlobe(points, margin)) return (field) => field;
    let [west, east] = [points[0], points[0]];
    for (let i = 0; i < points.length; i += 2)
      [west, east] = [Math.min(west, points[i]), Math.max(east, points[i])];
    this.notes.add(`${name} is taken to be in degrees, as the mesh file is.`);
    return (field) => fromDegrees(field, projection, (west + east) / 2);
  }
}
