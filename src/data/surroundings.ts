import { formatPoint, InputError } from '../errors.ts';
import { crc32 } from '../formats/io/crc32.ts';
import { type ReadFile, siblingPath } from '../formats/io/files.ts';
import type { Crs } from '../geo/crs.ts';
import { type Box, boxesMeet, mappedBox } from '../mesh/box.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Georeference } from './georeference.ts';
import type { SpatialField } from './reading.ts';

/** What data must know of its case. */
export interface Setting {
  /** Of the case file. */
  path: string;
  readFile: ReadFile;
  /** Absent while the mesh is still being made. */
  mesh?: Mesh;
  map: Georeference;
  /** The time at which the run ends. */
  end: number;
  /** The date of t = 0, in seconds since 1970. */
  start?: number;
}

/** The case's files and coordinates, and the record of what has been read. */
export class Surroundings {
  readonly mesh?: Mesh;
  readonly map: Georeference;
  readonly end: number;
  /** That of the setting, until the files' own dates are known. */
  start?: number;
  readonly checksums: Record<string, number> = {};
  readonly notes = new Set<string>();
  /** Frames are read again as a run reaches them, and must then be as they were. */
  readonly read: ReadFile;
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
    this.mesh = setting.mesh;
    this.map = setting.map;
    this.end = setting.end;
    this.start = setting.start;
    this.read = Object.assign((path: string) => this.readUnchanged(path), { list: setting.readFile.list });
  }

  get isStartGiven(): boolean {
    return this.setting.start !== undefined;
  }

  pathOf(name: string): string {
    return siblingPath(this.setting.path, name);
  }

  /** A path as the case would give it. */
  nameOf(path: string): string {
    const folder = this.pathOf('');
    return path.startsWith(folder) ? path.slice(folder.length) : path;
  }

  private async readUnchanged(path: string): Promise<Uint8Array> {
    const bytes = await this.setting.readFile(path);
    const [name, checksum] = [this.nameOf(path), crc32(bytes)];
    if (Object.hasOwn(this.checksums, name) && this.checksums[name] !== checksum) {
      throw new InputError(`${path}: the file has changed since the run began. Put it back, or start again.`);
    }
    this.checksums[name] = checksum;
    return bytes;
  }

  /** Returns what turns a field in a file's coordinates into one in the mesh's. */
  coordinatesOf(
    crs: Crs | undefined,
    extent: Box,
    name: string,
    margin = 0,
  ): (field: SpatialField) => SpatialField {
    const transform = this.map.transformFrom(crs, extent, name, margin);
    if (!transform) return (field) => field;
    return (field) => (scope) => {
      const [x, y] = transform.inverse(scope.x, scope.y);
      return field({ ...scope, x, y });
    };
  }

  /** Refuses a file that lies clear of the mesh, which a "fill" would otherwise hide. */
  checkCover(crs: Crs | undefined, extent: Box, name: string, mayMove = true): void {
    const { box } = this.map;
    const transform = mayMove ? this.map.transformFrom(crs, extent, name, 1) : undefined;
    if (!box || boxesMeet(extent, transform ? mappedBox(box, transform.inverse) : box)) return;
    const span = ([x0, y0, x1, y1]: Box): string => `from ${formatPoint(x0, y0)} to ${formatPoint(x1, y1)}`;
    throw new InputError(
      `${name} covers none of the mesh: it reaches ${span(extent)}, and the mesh ${span(box)}. ` +
        (this.map.crs
          ? 'Check its coordinate system.'
          : 'If their coordinate systems differ, give the mesh\'s as "crs".'),
    );
  }
}
