// The files of test/data/gis were written by GDAL and netCDF4; make.py there gives their values.
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { joinBytes } from '../../src/formats/io/bytes.ts';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { parseCrs } from '../../src/geo/crs.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { readFromDisk } from '../../src/node/files.ts';
import { rastersOf } from '../../src/run/rasters.ts';
import { ugridOf } from '../../src/run/ugrid-results.ts';
import { selafin } from '../formats/selafin.ts';
import { prepare, solve, start } from '../support/runs.ts';
import { grid, misfit, readerOf, setUpWith, still } from './support.ts';

const GIS = 'test/data/gis';
const bytesIn = (name) => new Uint8Array(readFileSync(`${GIS}/${name}`));
const [X, Y] = [382000, 6354000];
const SITE = { crs: 'EPSG:32756', mesh: { generate: 'scottish', n: 10, box: [X, Y, X + 100, Y + 100] } };
const onSite = (u, change) =>
  prepare(still({ ...SITE, initial: { u }, ...change }), { readFile: readFromDisk });
const plane = (x, y) => 10 + 0.1 * (x - X) + 0.01 * (y - Y);

describe('a GeoTIFF', () => {
  test.each(['tiled', 'scaled', 'points', 'degrees'])('%s lies where GDAL put it', async (name) => {
    expect(misfit(await onSite({ file: `${GIS}/${name}.tif` }), plane)).toBeLessThan(2e-5);
  });

  test('gives its system to a mesh that has none', async () => {
    const setup = await onSite(
      { file: `${GIS}/degrees.tif` },
      { crs: undefined, exact: { u: { file: `${GIS}/tiled.tif` } } },
    );
    expect([setup.crs.epsg, misfit(setup, plane) < 2e-5]).toEqual([32756, true]);
    await expect(onSite({ file: `${GIS}/degrees.tif`, fill: 0 }, { crs: undefined })).rejects.toThrow(
      /covers none of the mesh.*"crs"/,
    );
  });

  test('is refused by name if it is cut short', async () => {
    const files = { 'a.tif': bytesIn('tiled.tif').slice(0, 700) };
    await expect(setUpWith(files, { ...SITE, initial: { u: { file: 'a.tif' } } })).rejects.toThrow(
      /initial.u: a.tif: this cannot be read as a GeoTIFF/,
    );
  });
});

test('"nearest" fills from the rim of a grid, past its NODATA', async () => {
  const files = { 'a.asc': grid((x) => (x < 0.6 ? 5 + x : -9999), [0.2, 0], 0.1, 6, 10) };
  const setup = await setUpWith(files, {
    initial: { u: { file: 'a.asc', fill: 'nearest', scale: 2, offset: 1 } },
  });
  expect(misfit(setup, (x) => 11 + 2 * Math.min(Math.max(x, 0.25), 0.55))).toBeLessThan(1e-12);
  expect(setup.notes).toEqual([expect.stringMatching(/a.asc does not cover all the places/)]);
});

test.each([
  // By GDAL's gdaltransform, with the same shifts of datum.
  ['EPSG:27700', [-1.5, 52.5], [434039.46, 289239.28]],
  ['EPSG:2263', [-73.9, 40.7], [1011978.08, 194321.17]],
  ['EPSG:31467', [9.5, 50], [3535922.36, 5540527.24]],
  ['Projection UTM\nZone 56\nDatum WGS84\nYshift 10000000', [153, 0], [500000, 1e7]],
])('%s puts %j in its place', async (text, degrees, wanted) => {
  const found = (await parseCrs('EPSG:4326')).to(await parseCrs(text)).forward(...degrees);
  expect(Math.hypot(found[0] - wanted[0], found[1] - wanted[1])).toBeLessThan(0.2);
});

test('a system that is unknown, in degrees or not in metres does not pass in silence', async () => {
  await expect(onSite(0, { crs: 'EPSG:99999' })).rejects.toThrow(
    /crs: the coordinate system "EPSG:99999" is not known/,
  );
  await expect(onSite(0, { crs: 'EPSG:4326' })).rejects.toThrow(/is in degrees, and a run needs metres/);
  expect((await onSite(0, { crs: 'EPSG:3857' })).notes).toEqual([
    expect.stringMatching(/differ from metres on the ground by 5\d %/),
  ]);
});

describe('shapes', () => {
  const isInClearing = (x, y) => Math.abs(x - X - 20) < 10 && Math.abs(y - Y - 20) < 10;
  const roughness = (x, y) => (x > X + 40 ? 0.035 : isInClearing(x, y) ? 0.05 : 0.1);

  test.each(['zones.shp', 'zones.geojson', 'zones-wkt.csv'])('%s gives values by attribute', async (name) => {
    const file = `${GIS}/${name}`;
    expect(misfit(await onSite({ file, attribute: 'n', fill: 0.05 }), roughness)).toBe(0);
    expect(
      misfit(
        await onSite({ file, attribute: 'USE', values: { forêt: 0.1, field: 0.035 }, fill: 0.05 }),
        roughness,
      ),
    ).toBe(0);
    expect(misfit(await onSite({ file, where: { use: 'field' } }), (x) => Number(x > X + 40))).toBe(0);
  });

  test('a shapefile may be zipped', async () => {
    const zip = zipSync(
      Object.fromEntries(['shp', 'dbf', 'prj'].map((kind) => [`a/z.${kind}`, bytesIn(`zones.${kind}`)])),
    );
    expect(
      misfit(
        await setUpWith(
          { 'z.zip': zip },
          { ...SITE, initial: { u: { file: 'z.zip', attribute: 'n', fill: 0.05 } } },
        ),
        roughness,
      ),
    ).toBe(0);
  });

  test.each([
    [{ attribute: 'n' }, /has no value at .*no shape holds that place/],
    [{ attribute: 'use', values: { field: 1 }, fill: 0 }, /shape 1: "use" is "forêt", which has no number/],
    [{ attribute: 'uses', fill: 0 }, /no attribute "uses". Did you mean "use"/],
    [{ where: { use: 'feld' } }, /no shape has "feld" for "use". Did you mean "field"/],
  ])('%j is refused', async (keys, message) => {
    await expect(onSite({ file: `${GIS}/zones.geojson`, ...keys })).rejects.toThrow(message);
  });

  test('an outline in degrees is projected, keeps its hole and takes sizes by zone', async () => {
    const size = {
      polygon: [
        [X, Y + 60],
        [X + 20, Y + 60],
        [X + 20, Y + 80],
        [X, Y + 80],
      ],
      inside: 2,
      fill: 10,
    };
    const mesh = { outline: { file: `${GIS}/zones.geojson`, where: { n: 0.1 } }, size };
    const { problem, crs } = await onSite(0, { crs: undefined, mesh });
    const { areas, centroids } = problem.mesh;
    expect([crs.epsg, describeMesh(problem.mesh).area]).toEqual([32756, expect.closeTo(45 * 110 - 400, 1)]);
    const inZone = areas.filter(
      (_, cell) => Math.hypot(centroids[2 * cell] - X - 10, centroids[2 * cell + 1] - Y - 70) < 8,
    );
    expect([Math.max(...inZone) < 3, Math.max(...areas) > 25]).toEqual([true, true]);
  });

  test.each([
    ['a column', { 'h.csv': 'id,x,y\na,1,1\na,2,1\na,2,2\nb,5,5\nb,7,5\nb,7,7' }],
    ['empty lines', { 'h.csv': '1 1\n2 1\n2 2\n\n5 5\n7 5\n7 7' }],
    ['closing', { 'h.csv': 'fid,x,y\n1,1,1\n2,2,1\n3,2,2\n4,1,1\n5,5,5\n6,7,5\n7,7,7\n8,5,5' }],
    ['files', { 'h1.csv': '1,1\n2,1\n2,2', 'h2.csv': '5,5\n7,5\n7,7', 'other.csv': '8,8\n9,8\n9,9' }],
  ])('holes in CSV are told apart by %s', async (_, files) => {
    const readFile = Object.assign(readerOf(files), { list: () => Object.keys(files) });
    const mesh = {
      outline: [
        [0, 0],
        [10, 0],
        [10, 10],
        [0, 10],
      ],
      holes: { file: 'h*.csv' },
      size: 2,
    };
    const { problem } = await prepare(still({ mesh }), { readFile });
    expect(describeMesh(problem.mesh)).toMatchObject({
      area: expect.closeTo(97.5, 9),
      boundaries: { holes: expect.any(Number) },
    });
  });
});

describe.each([
  ['big-endian Selafin', () => selafin(false, 4), 1, 'BOTTOM'],
  ['little-endian Selafin in f64', () => selafin(true, 8), 1, 'BOTTOM'],
  ['classic UGRID', () => bytesIn('flow-classic.nc'), 2.25, 'bed'],
  ['NetCDF-4 UGRID', () => bytesIn('flow-4.nc'), 2.25, 'bed'],
])('%s', (_, bytes, area, bed) => {
  test('is a mesh, and a dated series of flows', async () => {
    const readFile = readerOf({ flow: bytes() });
    const spec = still({
      mesh: { file: 'flow', polygons: true },
      equation: { type: 'advection', velocity: { file: 'flow', scale: 1e-5 } },
      initial: { u: 1 },
      exact: { u: { file: 'flow', array: bed } },
      boundaries: { '*': { type: 'open', u: 1 } },
      time: { start: '2024-01-01 06:30', end: 5400 },
    });
    const run = await start(spec, { readFile, backend: 'reference' });
    expect(describeMesh(run.setup.problem.mesh).area).toBeCloseTo(area, 12);
    expect(Math.min(...run.setup.exact.get('u')(0))).toBeCloseTo(3, 12);
    await run.advance();
    // Half of all that crosses the boundary enters: ∫ hours dt, from half an hour to two.
    expect((await run.readTotals()).turnover[0] / 2).toBeCloseTo(1e-5 * 3600 * 1.875, 8);
  });

  test('is refused by name if it is cut short', async () => {
    await expect(readMesh('cut', readerOf({ cut: bytes().slice(0, 400) }))).rejects.toThrow(
      /^cut[:,].*truncated/,
    );
  });
});

test('the conditions beside a Selafin file name its boundaries', async () => {
  const cli = [5, 5, 2, 2]
    .map((code, node) => `${code} 4 4 0 0 0 0 4 0 0 0 ${node + 1} ${node + 1}`)
    .join('\n');
  const source = await readMesh('a.slf', readerOf({ 'a.slf': selafin(false, 4), 'a.cli': cli }));
  expect(describeMesh(buildMesh(source)).boundaries).toEqual({ liquid_1: 1, solid: 3 });
});

test("a run's rasters and UGRID file can start another run", async () => {
  const lake = {
    ...SITE,
    equation: { type: 'shallow-water', bed: `0.1 * (x - ${X})` },
    initial: { level: 6 },
    boundaries: { '*': { type: 'wall' } },
    time: { start: '2024-01-01', end: 0 },
    output: { raster: { cell: 0.3 } },
  };
  const setup = await prepare(lake);
  const { values, mesh } = await solve(lake, { backend: 'reference' });
  const fields = new Map(Object.entries(values));
  const files = Object.fromEntries(rastersOf(setup, setup.raster, fields));
  expect(Object.keys(files)).toEqual(
    ['maxDepth', 'maxSpeed', 'maxLevel', 'maxDepthSpeed', 'arrival'].map((name) => `${name}.tif`),
  );
  const inSourceOrder = new Map(
    [...fields].map(([name, list]) => [name, list.map((_, at) => list[mesh.sourceCells.indexOf(at)])]),
  );
  const parts = [];
  for await (const part of ugridOf(setup, 'lake', fields, [0, 60], async () => inSourceOrder))
    parts.push(part);
  files['results.nc'] = joinBytes(parts);

  const depth = (x) => (x < X + 60 ? 6 - 0.1 * (x - X) : -1);
  for (const u of [
    { file: 'maxDepth.tif', fill: -1 },
    { array: 'maxDepth', fill: -1 },
  ]) {
    const again = await setUpWith(files, { mesh: 'results.nc', initial: { u } });
    expect([again.crs.epsg, misfit(again, depth) < 1e-6]).toEqual([32756, true]);
  }
});
