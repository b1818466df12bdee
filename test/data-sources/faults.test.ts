// Small files that were once misread. In the cases, u is 0, so its largest error is the value of `exact` at the end.
import { describe, expect, test } from 'vitest';
import { projectToMetres } from '../../src/formats/mesh/degrees.ts';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { readFromDisk } from '../../src/node/files.ts';
import { prepare } from '../support/runs.ts';
import { setUpWith } from './support.ts';

const FOLDER = 'test/data/faults/files';
const setUpCase = (name, change) => prepare(`${FOLDER}/${name}.json`, { change, readFile: readFromDisk });
const atEnd = ({ exact, schedule }) => exact.get('u')(schedule.end)[0];

test.each([
  ['two-starts', 0, /t = 0 is 2024-01-01T06:00:00Z, where two-starts-river.csv begins/],
  ['sentinel', 1.1, /line 3: -999 is taken to mark a missing value/],
  ['spring', 3, /t = 0 is 2024-03-10T05:00:00Z/],
  ['ice', 6, /no value for "1_00065" \(1, from line 4\)/],
  ['compact-dates', 2, /t = 0 is 2024-01-01T00:00:00Z/],
  ['epoch', 2, /Unix times/],
  ['clock', 1, /t = 0 is midnight: its first row is at t = 32400/],
  ['minutes-seconds', 2, /^$/],
  ['cdec', 2, /gives no time zone/],
  ['two-digit-year', 2, /t = 0 is 2024-01-13/],
  ['split-date', 2, /t = 0 is 2024-01-01/],
  ['split-date-daily', 20, /t = 0 is 2024-01-01/],
])('%s ends at %f', async (name, value, note) => {
  const setup = await setUpCase(name);
  expect(atEnd(setup)).toBeCloseTo(value, 12);
  expect(setup.notes.join('\n')).toMatch(note);
});

describe('time.start', () => {
  test('sets t = 0 for dates and for times of day', async () => {
    const change = {
      exact: { u: 'river + 100 * tide' },
      time: { start: '2024-01-01 20:00 +10:00', end: 3600 },
    };
    expect(atEnd(await setUpCase('two-starts', change))).toBeCloseTo(1111, 9);
    expect(atEnd(await setUpCase('clock', { time: { start: '2024-05-05 09:00', end: 3600 } }))).toBe(2);
  });

  test('shows in the message about a series that has ended, which "hold" cannot hide', async () => {
    const time = { start: '2025-01-01', end: 60 };
    await expect(setUpCase('epoch', { time })).rejects.toThrow(
      /to 2024-01-01T01:00:00Z, but the run from 2025-01-01T00:00:00Z.*no time in common/,
    );
    await expect(setUpCase('epoch', { time: { start: '01/02/2024', end: 1 } })).rejects.toThrow(
      /time.start: expected a date/,
    );
  });
});

test.each([
  ['nodata-f32', 0, 4],
  ['arcgis-points', 1.5, 17 / 6],
  ['parts', 1, 1.5],
])('%s starts from %f to %f', async (name, least, most) => {
  const { initialState } = await setUpCase(name);
  expect([Math.min(...initialState), Math.max(...initialState)]).toEqual([
    expect.closeTo(least, 9),
    expect.closeTo(most, 9),
  ]);
});

test('a grid of two classes may shrink five hundredfold', async () => {
  expect((await setUpCase('roughness')).initialState[0]).toBeCloseTo(0.06, 12);
});

test.each([
  ['wrong-column', /no column of values called "Level \(m\)"/],
  ['fill-everywhere', /covers none of the mesh: it reaches from \(10, 60\)/],
])('%s is refused', async (name, message) => {
  await expect(setUpCase(name)).rejects.toThrow(message);
});

test('a fill that stands everywhere gets a note, and so do a billion frames', async () => {
  const grid = 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n-9999 1';
  const { notes } = await setUpWith({ 'a.asc': grid }, { initial: { u: { file: 'a.asc', fill: 0 } } });
  expect(notes).toEqual([expect.stringMatching(/a.asc has a value for none of the places/)]);
  expect((await setUpCase('tiny-every')).notes).toEqual([
    expect.stringMatching(/asks for 1,000,000,000 frames/),
  ]);
});

const described = (source) => ({ ...describeMesh(buildMesh(source)), note: source.notes.join(' ') });
const meshIn = (name) => readMesh(`${FOLDER}/${name}`, readFromDisk);

test.each([
  ['hash.su2', { boundaries: { 'wall#1': 1, 'wall#2': 1 } }],
  ['skipped-node.2dm', { note: expect.stringMatching(/cover no boundary edge \(1\).*"inflow"/) }],
  ['element-node-data.msh', { note: expect.stringMatching(/ElementNodeData/) }],
  ['p3.mesh', { cells: 2, area: 1 }],
  ['mike.mesh', { cells: 2, area: 1, boundaries: { 1: 3, 2: 1 } }],
])('%s', async (name, expected) => {
  expect(described(await meshIn(name))).toMatchObject(expected);
});

test('a projection may be an EPSG code, and one that stretches along parallels gets a warning', async () => {
  const source = await meshIn('degrees.14');
  expect(described(await projectToMetres(source, 'EPSG:32632')).area).toBeCloseTo(62030209.3, 0);
  expect(described(await projectToMetres(source, '+proj=eqc +datum=WGS84')).note).toMatch(
    /distorted by up to 100 %/,
  );
});

test.each([
  ['*HEADING\nsquare\n*NODE\n1, 0.0, 0.0', /an Abaqus input file.*meshio convert/],
  ['solid part\n facet normal 0 0 1\n', /an STL surface.*meshio convert/],
  [`${'solid'.padEnd(80)}\x01\0\0\0${'\x01'.repeat(50)}`, /an STL surface/],
  ['(0 "Fluent")\n(2 2)\n(10 (0 1 4 0 2))', /a Fluent mesh.*fluentMeshToFoam/],
  ['/* */\nFoamFile\n{\n class vectorField;\n}\n4\n(', /polyMesh.*foamToVTK/],
  ['a survey\n2 2\n1 0.5 0.5 1\n2 1.5 0.5 1\n1 7 7 7 7 7 7\n2 7 7 7 7 7 7', /was taken for an ADCIRC grid/],
])('%j is named for what it is', async (text, message) => {
  await expect(readMesh('m', async () => new TextEncoder().encode(text))).rejects.toThrow(message);
});
