// Where on the Earth a case's mesh lies, and how places in other systems get there.
import { type Crs, distortionAt, parseCrs, type Transform, WGS84 } from '../geo/crs.ts';
import { type Box, boxesMeet, boxOf } from '../mesh/box.ts';
import type { Point } from '../mesh/mesher/outline.ts';

/** Whether these x and y, in turn, could all be longitudes and latitudes. A world grid juts out by half a cell. */
export function fitsOnGlobe(points: ArrayLike<number>, margin = 0): boolean {
  for (let i = 0; i < points.length; i++) if (Math.abs(points[i]) > (i & 1 ? 90 : 360) + margin) return false;
  return true;
}

export class Georeference {
  /** The mesh's system, which is a projected one. */
  crs?: Crs;
  /** Round the mesh, once that is known. */
  box?: Box;
  /** Whether the mesh was given in degrees. */
  isFromDegrees = false;
  readonly notes = new Set<string>();
  private globe?: Crs;

  async settle(crs: Crs): Promise<void> {
    this.crs = crs;
    this.globe = await parseCrs(WGS84);
  }

  /** Reads the system that a file names. A mesh that has none takes that of the first file which lies over it. */
  async declare(text: string | undefined, extent: Box, name: string): Promise<Crs | undefined> {
    if (text === undefined) return undefined;
    const crs = await parseCrs(text).catch((error: Error) => {
      this.notes.add(
        `${name} is taken to be in the mesh's coordinates, since ${error.message.split('. Give')[0]}.`,
      );
    });
    if (crs && !crs.isGeographic && !this.crs && (!this.box || boxesMeet(extent, this.box))) {
      await this.settle(crs);
      this.notes.add(`The mesh is taken to be in ${crs.name}, as ${name} is.`);
    }
    return crs ?? undefined;
  }

  /** From a file's coordinates to the mesh's; undefined if they are the same. `crs` is the system that the file names. */
  transformFrom(crs: Crs | undefined, extent: Box, name: string, margin = 0): Transform | undefined {
    const from = crs ?? (this.takesForDegrees(extent, margin) ? this.globe : undefined);
    if (!from || !this.crs || from.definition === this.crs.definition) return undefined;
    this.notes.add(
      crs
        ? `${name} is projected from ${crs.name} to ${this.crs.name}.`
        : `${name} is taken to be in degrees${this.isFromDegrees ? ', as the mesh file is' : ''}.`,
    );
    const adrift = [from, this.crs].filter(({ isAdrift }) => isAdrift);
    if (adrift.length === 1) {
      this.notes.add(
        `The datum of ${adrift[0].name} is not known, so ${name} may lie some hundreds of metres off. Project it with GDAL, or give a PROJ string with "+towgs84".`,
      );
    }
    const transform = from.to(this.crs);
    if (!from.isGeographic) return transform;
    // Longitudes are counted as they are near the middle of the file.
    const meridian = (extent[0] + extent[2]) / 2;
    return {
      forward: (longitude, latitude) =>
        transform.forward(longitude - 360 * Math.round(longitude / 360), latitude),
      inverse(x, y) {
        const [longitude, latitude] = transform.inverse(x, y);
        return [longitude - 360 * Math.round((longitude - meridian) / 360), latitude];
      },
    };
  }

  /** From longitude and latitude to the mesh's coordinates, if places that a case gives are to be taken so. */
  fromDegrees(places: readonly Point[]): Transform | undefined {
    return this.crs && this.takesForDegrees(boxOf(places.flat())) ? this.globe?.to(this.crs) : undefined;
  }

  /** Such a system would give wrong speeds and volumes. */
  noteDistortion(): void {
    const { crs, box, globe } = this;
    if (!crs || !box || !globe || this.isFromDegrees) return;
    const transform = globe.to(crs);
    const distortion = distortionAt(
      transform,
      ...transform.inverse((box[0] + box[2]) / 2, (box[1] + box[3]) / 2),
    );
    if (distortion <= 0.01) return;
    this.notes.add(
      `Lengths in ${crs.name} differ from metres on the ground by ${(100 * distortion).toFixed(0)} % here. Give all other quantities in its units, or use a UTM zone.`,
    );
  }

  private takesForDegrees(extent: Box, margin = 0): boolean {
    return fitsOnGlobe(extent, margin) && (this.isFromDegrees || !this.box || !boxesMeet(extent, this.box));
  }
}
