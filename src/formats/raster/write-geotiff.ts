// GeoTIFF 1.0 with one band of f32, in strips that are deflated.
import { zlibSync } from 'fflate';
import type { Crs } from '../../geo/crs.ts';
import { canWriteCrs, wktOf } from '../../geo/wkt.ts';
import { bytesOf, joinBytes } from '../io/bytes.ts';
import { escapeXml } from '../io/xml.ts';
import { gridExtent, type Lattice } from './grid.ts';

export const NO_DATA = -9999;
const STRIP_PIXELS = 2 ** 16;
const USER_DEFINED = 32767;
const ASCII_PARAMETERS = 34737;

type TagValue = string | Uint16Array | Uint32Array | Float64Array;
/** TIFF's codes for text, and for numbers of 2, 4 and 8 bytes. */
const TYPES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };

export interface Band {
  /** Fills rows of pixels from `first`, which counts from the north. NaN is for no value. */
  fill(pixels: Float32Array, first: number): void;
  description: string;
  unit?: string;
}

export function writeGeoTiff(lattice: Lattice, band: Band, crs?: Crs): Uint8Array {
  const { columns, rows, dx, dy } = lattice;
  const rowsInStrip = Math.max(1, Math.floor(STRIP_PIXELS / columns));
  const strips = Array.from({ length: Math.ceil(rows / rowsInStrip) }, (_, strip) => {
    const pixels = new Float32Array(columns * Math.min(rowsInStrip, rows - strip * rowsInStrip));
    band.fill(pixels, strip * rowsInStrip);
    return zlibSync(bytesOf(pixels.map((value) => (Number.isNaN(value) ? NO_DATA : value))), { level: 3 });
  });
  const starts = new Uint32Array(strips.length + 1).fill(8);
  for (const [strip, { length }] of strips.entries()) starts[strip + 1] = starts[strip] + length;
  const [west, , , north] = gridExtent(lattice);
  const item = (role: string, text = ''): string =>
    `<Item name="${role.toUpperCase()}" sample="0" role="${role}">${escapeXml(asciiOf(text))}</Item>`;
  const [short, long] = [
    (...values: number[]) => Uint16Array.from(values),
    (...values: number[]) => Uint32Array.from(values),
  ];
  const tags: [number, TagValue][] = [
    [256, long(columns)],
    [257, long(rows)],
    [258, short(32)],
    [259, short(8)], // deflate
    [262, short(1)], // black is zero
    [273, starts.subarray(0, -1)],
    [277, short(1)],
    [278, long(rowsInStrip)],
    [279, Uint32Array.from(strips, ({ length }) => length)],
    [339, short(3)], // floating point
    [33550, Float64Array.of(dx, dy, 0)],
    [33922, Float64Array.of(0, 0, 0, west, north, 0)],
    ...geoKeys(crs),
    [
      42112,
      `<GDALMetadata>${item('description', band.description)}${item('unittype', band.unit)}</GDALMetadata>`,
    ],
    [42113, `${NO_DATA}`],
  ];
  const end = starts[strips.length];
  const padding = new Uint8Array(end % 2);
  return joinBytes([
    'II*\0',
    bytesOf(long(end + padding.length)),
    ...strips,
    padding,
    ...directory(tags, end + padding.length),
  ]);
}

/** Units such as m² as TIFF's text and NetCDF's units spell them. */
export function asciiOf(text: string): string {
  return text
    .normalize('NFKD')
    .replaceAll('×', 'x')
    .replace(/[^ -~]/g, '');
}

/** Each key is its number, the tag that holds its value or 0, a count, and the value or its offset. */
function geoKeys(crs: Crs | undefined): [number, TagValue][] {
  if (!crs || !canWriteCrs(crs)) return [];
  // GDAL and ArcGIS both read a system that has no code from this citation.
  const citation = crs.epsg === undefined ? `ESRI PE String = ${asciiOf(wktOf(crs) ?? '')}|` : '';
  const keys = [
    [1024, 0, 1, citation ? USER_DEFINED : 1], // projected
    [1025, 0, 1, 1], // a pixel is an area
    citation ? [3073, ASCII_PARAMETERS, citation.length, 0] : [3072, 0, 1, crs.epsg ?? 0],
  ];
  const list: [number, TagValue] = [34735, Uint16Array.from([1, 1, 0, keys.length, ...keys.flat()])];
  return citation ? [list, [ASCII_PARAMETERS, citation]] : [list];
}

/** The list of tags at the byte `at`, and then the values that do not fit in it. */
function directory(tags: [number, TagValue][], at: number): Uint8Array[] {
  const list = new DataView(new ArrayBuffer(2 + 12 * tags.length + 4));
  const parts = [bytesOf(list)];
  let next = at + list.byteLength;
  list.setUint16(0, tags.length, true);
  for (const [index, [tag, value]] of tags.entries()) {
    const items = typeof value === 'string' ? new TextEncoder().encode(`${value}\0`) : value;
    const [entry, bytes] = [2 + 12 * index, bytesOf(items)];
    list.setUint16(entry, tag, true);
    list.setUint16(entry + 2, TYPES[items.BYTES_PER_ELEMENT], true);
    list.setUint32(entry + 4, items.length, true);
    if (bytes.length <= 4) {
      parts[0].set(bytes, entry + 8);
      continue;
    }
    list.setUint32(entry + 8, next, true);
    parts.push(bytes, new Uint8Array(bytes.length % 2));
    next += bytes.length + (bytes.length % 2);
  }
  return parts;
}
