import { type ReadFile, readSidecar } from '../io/files.ts';
import { gunzip } from '../io/inflate.ts';
import { decodeText } from '../io/text.ts';
import { readGeoJson } from './geojson.ts';
import type { ShapeFile } from './shape.ts';
import { readShapeTable, readWktTable, WKT_SHAPE } from './shape-table.ts';
import { isShapefile, readShapefile } from './shapefile.ts';

/** The text of the .prj file beside a file, if there is one. */
export async function readPrj(file: string, readFile: ReadFile): Promise<string | undefined> {
  const bytes = await readSidecar(file, 'prj', readFile);
  return (bytes && decodeText(bytes, `The .prj file of ${file}`).trim()) || undefined;
}

/** Reads GeoJSON, a shapefile or a table, which is recognised by its content. */
export async function readShapes(
  file: string,
  readFile: ReadFile,
  rowsArePoints = false,
): Promise<ShapeFile> {
  const bytes = gunzip(await readFile(file), file);
  if (isShapefile(bytes, file)) return readShapefile(bytes, file, readFile);
  const text = decodeText(bytes, file);
  if (/^\s*\{/.test(text)) return readGeoJson(text, file);
  const shapes = WKT_SHAPE.test(text.slice(0, 4096))
    ? readWktTable(text, file)
    : readShapeTable(bytes, file, rowsArePoints);
  return { shapes, crs: await readPrj(file, readFile) };
}
