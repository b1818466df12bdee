import type { GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.ts';
import { definitionOfKeys } from '../../geo/crs.ts';
import type { Box } from '../../mesh/box.ts';
import { type ReadFile, readSidecar, throughLibrary } from '../io/files.ts';
import { MAX_GRID_VALUES } from '../io/limits.ts';
import { decodeText } from '../io/text.ts';
import { type Grid, gridExtent, isNoData, type Lattice } from './grid.ts';
import { expandLzw } from './lzw.ts';

export interface GeoTiff {
  extent: Box;
  crs?: string;
  /** One band, counted from 1, over at least the part within a box. The rest is never decoded. */
  read(band: number | undefined, within?: Box): Promise<Grid>;
}

const LZW = 5;
const USER_DEFINED = 32767;
const PIXEL_IS_POINT = 2;
/** Pixels that are read beyond a box, for interpolation and for "nearest". */
const MARGIN = 32;

export function isTiff(bytes: Uint8Array): boolean {
  return /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));
}

export function openGeoTiff(bytes: Uint8Array, file: string, readFile: ReadFile): Promise<GeoTiff> {
  const guarded = <Result>(work: () => Promise<Result>): Promise<Result> =>
    throughLibrary(file, 'a GeoTIFF', work);
  return guarded(async () => {
    const { fromArrayBuffer } = await library();
    const whole = bytes.byteLength === bytes.buffer.byteLength ? bytes : bytes.slice();
    const image = await (await fromArrayBuffer(whole.buffer as ArrayBuffer)).getImage();
    const [x, dx, xTilt, y, yTilt, dy] = placementIn(image) ?? (await worldFile(file, readFile));
    if (xTilt !== 0 || yTilt !== 0 || !(dx > 0) || !(Math.abs(dy) > 0) || !Number.isFinite(x + y + dx + dy))
      throw new InputError(
        `${file}: the rows do not run from west to east. Straighten the image with "gdalwarp".`,
      );
    const size = [image.getWidth(), image.getHeight()];
    const latticeOf = ([left, top, right, bottom]: number[]): Lattice => ({
      columns: right - left,
      rows: bottom - top,
      x0: x + left * dx,
      y0: y + (dy < 0 ? bottom - 1 : top) * dy,
      dx,
      dy: Math.abs(dy),
    });
    const windowOn = (box: Box): number[] => {
      const [columns, rows] = [
        [(box[0] - x) / dx, (box[2] - x) / dx],
        [(box[1] - y) / dy, (box[3] - y) / dy],
      ];
      const first = [columns, rows].map((ends, axis) =>
        Math.min(Math.max(Math.floor(Math.min(...ends)) - MARGIN, 0), size[axis] - 1),
      );
      const end = [columns, rows].map((ends, axis) =>
        Math.max(Math.min(Math.ceil(Math.max(...ends)) + MARGIN, size[axis]), first[axis] + 1),
      );
      return [...first, ...end];
    };
    return {
      extent: gridExtent(latticeOf([0, 0, ...size])),
      crs: await crsOf(image),
      read: (band, within) =>
        guarded(async () => {
          const window = within?.every(Number.isFinite) ? windowOn(within) : [0, 0, ...size];
          const lattice = latticeOf(window);
          return { ...lattice, values: await readBand(image, file, band, window, dy < 0) };
        }),
    };
  });
}

async function library(): Promise<typeof import('geotiff')> {
  const geotiff = await import('geotiff');
  class Lzw extends geotiff.BaseDecoder {
    override decodeBlock(packed: ArrayBufferLike): ArrayBuffer {
      const { tileWidth, tileHeight, bitsPerSample } = this.parameters;
      const bitsPerPixel = (typeof bitsPerSample === 'number' ? [bitsPerSample] : [...bitsPerSample]).reduce(
        (sum, bits) => sum + bits,
      );
      const mostBytes = Math.ceil((tileWidth * bitsPerPixel) / 8) * tileHeight;
      // A code of at least one byte stands for at most 4,096.
      return expandLzw(
        new Uint8Array(packed),
        Math.min(mostBytes, 4096 * packed.byteLength, 8 * MAX_GRID_VALUES),
      ).buffer;
    }
  }
  geotiff.addDecoder(LZW, async () => Lzw);
  return geotiff;
}

/** The centre of the first pixel, and the steps to the next: x, ∂x/∂column, ∂x/∂row, y, ∂y/∂column, ∂y/∂row. */
function placementIn(image: GeoTIFFImage): number[] | undefined {
  const tags = image.getFileDirectory();
  const [matrix, tie, scale] = (['ModelTransformation', 'ModelTiepoint', 'ModelPixelScale'] as const).map(
    (tag) => tags.getValue(tag),
  );
  const corner = matrix
    ? [3, 0, 1, 7, 4, 5].map((at) => matrix[at])
    : tie && scale && [tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * scale[1], 0, -scale[1]];
  if (!corner) return undefined;
  const half = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 1 / 2;
  return corner.with(0, corner[0] + half * corner[1]).with(3, corner[3] + half * corner[5]);
}

async function worldFile(file: string, readFile: ReadFile): Promise<number[]> {
  const bytes = await readSidecar(file, 'tfw', readFile);
  if (!bytes)
    throw new InputError(
      `${file}: the image does not say where it lies. Put its .tfw file beside it, or use "gdal_translate -a_ullr".`,
    );
  const [dx, yTilt, xTilt, dy, x, y] = decodeText(bytes, file)
    .replaceAll(',', '.')
    .trim()
    .split(/\s+/)
    .map(Number);
  return [x, dx, xTilt, y, yTilt, dy];
}

async function crsOf(image: GeoTIFFImage): Promise<string | undefined> {
  const keys = image.getGeoKeys() ?? {};
  const isProjected = keys.ProjectedCSTypeGeoKey !== undefined || keys.GTModelTypeGeoKey === 1;
  const code = isProjected ? keys.ProjectedCSTypeGeoKey : keys.GeographicTypeGeoKey;
  if (code && code !== USER_DEFINED) return `EPSG:${code}`;
  const wkt = /ESRI PE String = (.*\])/.exec(`${keys.PCSCitationGeoKey ?? keys.GTCitationGeoKey}`)?.[1];
  return wkt ?? (code || keys.ProjCoordTransGeoKey ? definitionOfKeys(keys) : undefined);
}

async function readBand(
  image: GeoTIFFImage,
  file: string,
  band: number | undefined,
  window: number[],
  startsInNorth: boolean,
): Promise<Float64Array> {
  const [columns, rows] = [window[2] - window[0], window[3] - window[1]];
  const bands = image.getSamplesPerPixel();
  if (band === undefined ? bands > 1 : band > bands)
    throw new InputError(
      `${file}: the image has ${bands} ${bands === 1 ? 'band' : 'bands'}. Choose with "band", from 1.`,
    );
  const most = Math.max(columns * rows, image.getTileWidth() * image.getTileHeight() * bands);
  if (most > MAX_GRID_VALUES) {
    throw new InputError(
      `${file}: ${most} pixels would have to be read at once, and the limit is ${MAX_GRID_VALUES}. Coarsen or tile it with "gdal_translate".`,
    );
  }
  const sample = (band ?? 1) - 1;
  const marker = image.getGDALNoData() ?? Number.NaN;
  const [stored] = await image.readRasters({ window, samples: [sample] });
  const { SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(sample)) ?? {};
  const [scale, offset] = [Number(SCALE), Number(OFFSET)];
  const values = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    const first = columns * (startsInNorth ? rows - 1 - j : j);
    for (let i = 0; i < columns; i++)
      values[columns * j + i] = isNoData(stored[first + i], marker)
        ? Number.NaN
        : scale * stored[first + i] + offset;
  }
  return values;
}
