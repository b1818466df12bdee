// Whole studies, read back by other programs. Needs Debian's python3-gdal and python3-netcdf4.
// The public data is looked for in the folder TRISLOPE_SHARED, by default ../shared.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../src/formats/mesh/read-mesh.ts';
import { openGeoTiff } from '../src/formats/raster/geotiff.ts';
import { buildMesh } from '../src/mesh/build/build.ts';
import { describeMesh } from '../src/mesh/quality.ts';
import { readFromDisk } from '../src/node/files.ts';
import { expectNear } from '../test/study/support.ts';
import { scratchFolder, trislope } from '../test/support/cli.ts';

const FIELD = join(process.env.TRISLOPE_SHARED ?? '../shared', 'field');
const peers = (folder, ...place) =>
  JSON.parse(
    execFileSync('/usr/bin/python3', ['validation/gis-peers.py', folder, ...place.map(String)], {
      encoding: 'utf8',
    }),
  );

async function study(path, ...flags) {
  const folder = scratchFolder();
  const { json, status, stderr } = await trislope(['run', path, '--out', folder, '--json', ...flags]);
  expect(status, stderr).toBe(0);
  return { ...json, folder };
}

function expectSameWater(found, { budget }) {
  expect(found.smallestArea).toBeGreaterThan(0);
  expectNear(found.lastVolume, budget.h.final, 1e-6);
  expectNear(found.rasterVolume, found.peakVolume, 0.01);
}

test('the flood of the tutorial', async () => {
  const text = readFileSync('examples/creek/creek.jsonc', 'utf8');
  expect(readFileSync('docs/flood-study.md', 'utf8')).toContain(text.slice(text.indexOf('  "crs"')));
  const run = await study('examples/creek/creek.jsonc');
  const flows = readFileSync('examples/creek/inflow.csv', 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => Number(row.split(';')[1].replace(',', '.')));
  flows[9] = (flows[8] + flows[10]) / 2;
  expectNear(
    run.budget.h.sources,
    300 * flows.reduce((sum, flow) => sum + flow, -(flows[0] + flows[12]) / 2),
    1e-5,
  );
  expect(Math.max(run.observations.maxLevel.rms, run.observations['bridge.level'].rms)).toBeLessThan(0.05);
  expect(run.probes.school.dry).toBe(1);

  // The gauge at the bridge, by GDAL's gdaltransform.
  const found = peers(run.folder, 8.736491, 47.67425787);
  expect(found).toMatchObject({ code: '32632', corner: [480000, 5280300] });
  expect(Math.abs(found.depthThere - run.peaks.bridge.h.value)).toBeLessThan(0.15);
  expect([found.dates[0], found.dates.at(-1)]).toEqual(['2024-06-14T13:00:00', '2024-06-14T14:00:00']);
  expectSameWater(found, run);
});

test('a local projection reaches GDAL too', async () => {
  const lake = {
    mesh: {
      outline: [
        [10, 60],
        [10.02, 60],
        [10.02, 60.01],
        [10, 60.01],
      ],
      project: 'local',
      size: 30,
    },
    equation: { type: 'shallow-water', bed: '(x + 2 * y) / 1000' },
    initial: { level: 1 },
    boundaries: { '*': { type: 'wall' } },
    time: { end: 1 },
    output: { raster: { cell: 2 }, ugrid: true },
  };
  const run = await study(join(scratchFolder({ 'lake.json': lake }), 'lake.json'));
  // A quarter of the way east and north lies 279 m west and south of the middle.
  expect(peers(run.folder, 10.005, 60.0025).depthThere).toBeCloseTo(1 + 0.837, 1);
});

describe.skipIf(!existsSync(FIELD))('public data', () => {
  function merewether(size) {
    const spec = parse(readFileSync('validation/merewether.jsonc', 'utf8'));
    const folder = scratchFolder({ 'case.json': { ...spec, mesh: { ...spec.mesh, size } } });
    cpSync(join(FIELD, 'merewether'), folder, { recursive: true });
    return join(folder, 'case.json');
  }

  test('Merewether runs from the published files', async () => {
    const run = await study(merewether(4));
    expectNear(run.budget.h.sources / 1000, 19.7, 1e-5);
    expectNear(run.sections.valley.h.rate, 19.7, 0.01);
    expect(run.observations.maxLevel).toMatchObject({ count: 5 });
    expect(run.observations.maxLevel.rms).toBeLessThan(0.16);
    // The first observation point, by GDAL's gdaltransform.
    const found = peers(run.folder, 151.74224265, -32.94166399);
    expect(found).toMatchObject({
      code: '32756',
      corner: [382250, 6354681],
      dryShare: expect.closeTo(0.8, 1),
    });
    expect(Math.abs(found.depthThere - run.peaks[0].h.value)).toBeLessThan(0.1);
    expectSameWater(found, run);
  });

  test.each([3, 11, 40])('its inflow is exact with a mesh size of %i', async (size) => {
    const { budget } = await study(merewether(size), '--end', 50);
    expectNear((budget.h.final - budget.h.boundary) / 50, 19.7, 1e-5);
  });

  test.each([
    ['odense_rough.mesh', 654, 68931409.58],
    ['small.mesh', 13, 0.2205975],
    ['example_res_fr.slf', 26000, 51854366],
    ['geo_Fudaa_doublePrecision.geo', 16099, 2112391.91],
    ['ADCIRC_BG_20190910_1t.nc', 23860, 0.2123031973],
    ['simple_time_integer.nc', 4, 2],
    ['simplebox_clm.nc', 80, 4000],
  ])('%s', async (name, cells, area) => {
    const found = describeMesh(buildMesh(await readMesh(join(FIELD, 'formats', name), readFromDisk)));
    expect(found.cells).toBe(cells);
    expectNear(found.area, area, 1e-9);
  });

  test('dem_with_holes.tif', async () => {
    const path = join(FIELD, 'formats/dem_with_holes.tif');
    const { values, columns, rows } = await (
      await openGeoTiff(await readFromDisk(path), path, readFromDisk)
    ).read();
    const known = values.filter((value) => !Number.isNaN(value));
    const figures = [
      columns,
      rows,
      Math.min(...known),
      Math.max(...known),
      known.reduce((sum, value) => sum + value) / known.length,
    ];
    expect(figures).toEqual([100, 100, 85.7, 200, 137.975].map((figure) => expect.closeTo(figure, 2)));
  });

  test("ADCIRC's currents carry a tracer", async () => {
    const file = join(process.cwd(), FIELD, 'formats/ADCIRC_BG_20190910_1t.nc');
    const spec = {
      version: 2,
      mesh: { file, project: 'utm' },
      equation: { type: 'advection', velocity: { file, fill: 0 } },
      initial: { u: { array: 'bathymetry' } },
      boundaries: { '*': { type: 'open' } },
      time: { end: 600 },
    };
    const { budget, notes } = await study(join(scratchFolder({ 'case.json': spec }), 'case.json'));
    expect(notes).toContainEqual(expect.stringMatching(/t = 0 is 2019-09-/));
    expect(Math.abs(budget.u.boundary)).toBeGreaterThan(0);
    expect(budget.u.residual).toBeLessThan(1e-6);
  });
});
