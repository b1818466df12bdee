// ESRI's shapefiles: a .shp with its .dbf, .prj and .cpg beside it, or all of them in a zip archive.
import { unzipSync } from 'fflate';
import { InputError } from '../../errors.ts';
import { viewOf } from '../io/binary.ts';
import { type ReadFile, readSidecar, throughLibrary } from '../io/files.ts';
import { maxInflatedBytes, megabytes } from '../io/limits.ts';
import { decodeCharacters, decodeText } from '../io/text.ts';
import { shapesOf } from './geojson.ts';
import type { ShapeFile } from './shape.ts';

const FILE_CODE = 9994;

export function isShapefile(bytes: Uint8Array, file: string): boolean {
  return (
    bytes.length >= 28 &&
    (viewOf(bytes).getInt32(0) === FILE_CODE || (/\.zip$/i.test(file) && bytes[0] === 0x50))
  );
}

export function readShapefile(bytes: Uint8Array, file: string, readFile: ReadFile): Promise<ShapeFile> {
  return throughLibrary(file, 'a shapefile', async () => {
    const { shp, beside } =
      bytes[0] === 0
        ? { shp: bytes, beside: (extension: string) => readSidecar(file, extension, readFile) }
        : unpack(bytes, file);
    if (2 * viewOf(shp).getUint32(24) > shp.length) throw new Error('it is shorter than its header says');
    const { parseShp, parseDbf } = await import('shpjs');
    const [dbf, cpg, prj] = [await beside('dbf'), await beside('cpg'), await beside('prj')];
    const geometries = parseShp(shp);
    if (dbf && viewOf(dbf).getUint32(4, true) !== geometries.length)
      throw new InputError(
        `${file}: its .dbf does not have one row for each of its ${geometries.length} shapes. Write both again.`,
      );
    const rows = dbf ? parseDbf(dbf, cpg ? decodeCharacters(cpg).trim() : encodingOf(dbf)) : [];
    const features = geometries.map((geometry, index) => ({ geometry, properties: rows[index] }));
    return { shapes: shapesOf(features, file), crs: prj && decodeText(prj, file) };
  });
}

/** Without a .cpg, text is UTF-8 if it can be. */
function encodingOf(dbf: Uint8Array): string {
  return new TextDecoder().decode(dbf.subarray(viewOf(dbf).getUint16(8, true))).includes('\ufffd')
    ? '1252'
    : 'utf-8';
}

function unpack(
  zip: Uint8Array,
  file: string,
): { shp: Uint8Array; beside(extension: string): Promise<Uint8Array | undefined> } {
  let size = 0;
  const members = unzipSync(zip, {
    filter({ name, originalSize }) {
      if (!/\.(shp|dbf|prj|cpg)$/i.test(name) || name.startsWith('__MACOSX')) return false;
      size += originalSize;
      if (size <= maxInflatedBytes(zip.length)) return true;
      throw new InputError(
        `${file}: the archive inflates past its limit of ${megabytes(maxInflatedBytes(zip.length))}. If it is sound, unpack it.`,
      );
    },
  });
  const names = Object.keys(members);
  const shps = names.filter((name) => /\.shp$/i.test(name));
  if (shps.length !== 1)
    throw new InputError(
      `${file}: the archive holds ${shps.length} shapefiles. Unpack it, and name the file that you want.`,
    );
  const nameOf = (extension: string): string | undefined =>
    names.find((name) => name.toLowerCase() === shps[0].toLowerCase().replace(/shp$/, extension));
  return { shp: members[shps[0]], beside: async (extension) => members[nameOf(extension) ?? ''] };
}
