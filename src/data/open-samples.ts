// Grids, scattered points and time series.
import { formatPoint } from '../errors.ts';
import { blankMarkers } from '../formats/io/markers.ts';
import { openGeoTiff } from '../formats/raster/geotiff.ts';
import { type Grid, gridExtent, readGrid } from '../formats/raster/grid.ts';
import { readPrj } from '../formats/shapes/read-shapes.ts';
import { readPoints, readSeries } from '../formats/table/samples.ts';
import { constant } from '../formula/algebra.ts';
import type { Crs } from '../geo/crs.ts';
import { type Box, boxOf, mappedBox } from '../mesh/box.ts';
import { gridField } from './grid-field.ts';
import { type DataFile, inSpace, type Opened } from './opened.ts';
import { scatteredField } from './scattered-field.ts';
import { checkSpan, Timeline } from './timeline.ts';

export const TABLES = {
  points: { description: 'a table of scattered points', keys: ['column', 'fill', 'missing'] },
  series: { description: 'a time series', keys: ['column', 'extend', 'missing', 'dayFirst', 'zone'] },
} as const;

export async function openGrid(file: DataFile): Promise<Opened> {
  const { bytes, path, name, surroundings } = file;
  const grid = readGrid(bytes, path);
  const extent = gridExtent(grid);
  const crs = await surroundings.map.declare(await readPrj(path, surroundings.read), extent, name);
  return {
    description: 'an ESRI grid',
    keys: ['fill', 'missing'],
    read: gridReader(file, grid, extent, crs),
  };
}

export async function openImage(file: DataFile): Promise<Opened> {
  const { bytes, path, name, source, surroundings } = file;
  const { map } = surroundings;
  const image = await openGeoTiff(bytes, path, surroundings.read);
  const crs = await map.declare(image.crs ?? (await readPrj(path, surroundings.read)), image.extent, name);
  let read: Opened['read'];
  return {
    description: 'a GeoTIFF',
    keys: ['band', 'fill', 'missing'],
    async prepare() {
      const transform = map.transformFrom(crs, image.extent, name, 1);
      const grid = await image.read(
        source.band,
        map.box && transform ? mappedBox(map.box, transform.inverse) : map.box,
      );
      read = gridReader(file, grid, image.extent, crs);
    },
    read: (reading) => read(reading),
  };
}

/** `extent` is that of the whole file, of which the grid may be a part. */
function gridReader(
  { name, source, surroundings }: DataFile,
  grid: Grid,
  extent: Box,
  crs?: Crs,
): Opened['read'] {
  const { columns, x0, y0, dx, dy } = grid;
  const placeOf = (at: number): string =>
    `${name}, at ${formatPoint(x0 + dx * (at % columns), y0 + dy * Math.floor(at / columns))}`;
  for (const note of blankMarkers(grid.values, source.missing, placeOf)) surroundings.notes.add(note);
  return (reading) => {
    surroundings.checkCover(crs, extent, name);
    const follow = surroundings.coordinatesOf(crs, extent, name, Math.min(dy, 1));
    return inSpace(follow(gridField(grid, name, reading)), reading);
  };
}

export async function openPoints({ bytes, path, name, source, surroundings }: DataFile): Promise<Opened> {
  const note = (text: string): void => void surroundings.notes.add(text);
  const samples = readPoints(bytes, path, source);
  const extent = boxOf(samples.points);
  const crs = await surroundings.map.declare(await readPrj(path, surroundings.read), extent, name);
  samples.notes.forEach(note);
  return {
    ...TABLES.points,
    read(reading) {
      if (reading.source.fill !== undefined) surroundings.checkCover(crs, extent, name);
      const follow = surroundings.coordinatesOf(crs, extent, name);
      return inSpace(follow(scatteredField(samples, name, reading, note)), reading);
    },
  };
}

export async function openSeries({ bytes, path, name, source, surroundings }: DataFile): Promise<Opened> {
  const { values, kind, earliest, ...series } = readSeries(bytes, path, source);
  for (const note of series.notes) surroundings.notes.add(note);
  if (kind === 'date' && !series.hasZone)
    surroundings.notes.add(
      `${name} gives no time zone, so its dates are taken as UTC. If they are not, add "zone".`,
    );
  /** A time of day belongs to the day on which the run starts. */
  const origin = (): number => {
    const { start = 0 } = surroundings;
    return kind === 'date'
      ? start
      : kind === 'clock' && surroundings.isStartGiven
        ? ((start % 86400) + 86400) % 86400
        : 0;
  };
  const rows = (): ReturnType<NonNullable<Opened['rows']>> => ({
    times: series.times.map((time) => time - origin()),
    values,
  });
  return {
    ...TABLES.series,
    firstDate: kind === 'date' ? earliest : undefined,
    rows,
    read(reading) {
      const { times } = rows();
      if (kind === 'clock' && earliest > 0) {
        surroundings.notes.add(
          `${name} has times of day, and t = 0 is ${origin() > 0 ? 'that of "start"' : 'midnight'}: its first row is at t = ${times[0]}.`,
        );
      }
      checkSpan(times, name, reading, surroundings, kind === 'date' ? origin() : undefined);
      if (times.length === 1) return constant(values[0]);
      const timeline = new Timeline(times, reading.source.extend);
      return {
        kind: 'data',
        varies: 'time',
        range: [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))],
        rows: timeline.rows(values),
        at({ t }) {
          const { index, share } = timeline.locate(t);
          return (1 - share) * values[index] + share * values[index + 1];
        },
      };
    },
  };
}
