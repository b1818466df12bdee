import { gzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { joinBytes } from '../../src/formats/io/bytes.ts';
import {
  BINARY_SAMPLES,
  binaryVtu,
  bytesOf,
  read,
  readFrom,
  sample,
  summary,
  TEXT_SAMPLES,
} from './samples.ts';

const rectangle = (names) => ({ cells: 4, area: 3.75, rim: 6, names });
const mapFiles = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));
const values = (arrays, name) => [...arrays.get(name).values];

const SAVED_AS = {
  'byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 without one': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'empty lines at both ends': (text) => `\n\n${text}\n\n`,
  'indents and trailing blanks': (text) => text.replaceAll('\n', ' \t\n  '),
  'Fortran exponents': (text) => text.replaceAll('1.25', '0.125D+01').replace(/\b2\.5\b/g, '0.25+001'),
  gzip: (text) => gzipSync(bytesOf(text)),
};

describe.each(TEXT_SAMPLES)('$title', ({ files, names }) => {
  test('is the same rectangle however it is saved', async () => {
    expect(summary(await readFrom(files))).toEqual(rectangle(names));
    for (const [how, change] of Object.entries(SAVED_AS)) {
      expect(summary(await readFrom(mapFiles(files, change))), how).toEqual(rectangle(names));
    }
  });

  test('with decimal commas is refused, naming the line', async () => {
    const commas = mapFiles(files, (text) => text.replaceAll('1.25', '1,25'));
    await expect(readFrom(commas)).rejects.toThrow(/line \d+: .*(decimals with a point|write points)/);
  });
});

test.each(BINARY_SAMPLES)('binary $title', async ({ files, names, bed }) => {
  const source = await readFrom(files);
  expect(summary(source)).toEqual(rectangle(names));
  if (bed) expect(values(source.cellData, 'bed')).toEqual([7, 7, 8, 8]);
  const bytes = files['mesh.dat'];
  await expect(read(bytes.subarray(0, bytes.length - 50))).rejects.toThrow(/(line|byte) \d+: .*truncated/);
});

test.each(['strip-2.2.msh', 'strip.su2', 'strip.2dm', 'strip.mesh', 'strip.vtk'])(
  '%s in another letter case',
  async (name) => {
    for (const text of [sample(name).toUpperCase(), sample(name).toLowerCase()]) {
      expect(summary(await read(text))).toMatchObject({ cells: 4, area: 3.75 });
    }
  },
);

describe('what comes with a mesh', () => {
  test("Gmsh: the file's numbers, regions and partial node data", async () => {
    const source = await read(sample('strip-2.2.msh'));
    expect([...source.pointNumbers]).toEqual([10, 20, 4e9, 40, 50, 60]);
    expect([...source.cellNumbers]).toEqual([3, 3, 4, 5]);
    expect(values(source.cellData, 'region')).toEqual([7, 7, 8, 8]);
    expect(values(source.pointData, 'level')).toEqual([0.25, NaN, NaN, NaN, 0.5, NaN]);
    expect(source.notes.join()).toMatch(/repeats \(1\)/);
  });

  test('ADCIRC: depth, and z upwards', async () => {
    const { pointData } = await read(sample('strip.14'));
    expect(values(pointData, 'depth')).toEqual([1.5, 2.5, 3.5, 1.5, 2.5, 3.5]);
    expect(values(pointData, 'z')).toEqual([-1.5, -2.5, -3.5, -1.5, -2.5, -3.5]);
  });

  test('ADCIRC: islands close, barriers have two sides, and boundaries may be absent', async () => {
    const [body] = sample('strip.14').split('1 = Number of open');
    const namesWith = async (land) => summary(await read(`${body}0\n0\n1\n6\n${land}`)).names;
    expect(await namesWith('6, 21\n1\n2\n3\n6\n5\n4\n')).toEqual({ land_1_type21: 6 });
    expect(await namesWith('3 24\n1 4 2.0 1 1\n2 5 2.0 1 1\n3 6 2.0 1 1\n')).toEqual({ land_1_type24: 4 });
    expect(summary(await read(body))).toEqual(rectangle({}));
  });

  test('2DM: elevations, a note on quadratic cells, and strings through mid-side nodes', async () => {
    const source = await read(`${sample('strip.2dm')}NS 2 7 3 8 -6\n`);
    expect(values(source.pointData, 'z').slice(0, 3)).toEqual([-1.5, -2.5, -3.5]);
    expect(source.notes.join()).toMatch(/Higher-order cells \(1\)/);
    expect(summary(source).names).toEqual({ inlet: 1, 2: 2 });
  });

  test('VTK: arrays of all pieces, and escaped names', async () => {
    expect(values((await read(sample('strip.vtu'))).cellData, 'bed')).toEqual([7, 7, 8, 8]);
    expect(values((await read(sample('strip.vtk'))).pointData, 'water level')[2]).toBe(2.5);
  });

  test('names in a Windows code page', async () => {
    const text = sample('strip-4.1.msh').replace('inlet', 'c\xf4te \x80');
    expect(summary(await read(Buffer.from(text, 'latin1'))).names).toEqual({ 'côte €': 1 });
  });

  test('a PVTU index finds its pieces', async () => {
    const index = '<VTKFile><PUnstructuredGrid><Piece Source="parts\\0.vtu"/></PUnstructuredGrid></VTKFile>';
    const source = await readFrom({ 'a/all.pvtu': index, 'a/parts/0.vtu': sample('strip.vtu') });
    expect(summary(source)).toEqual(rectangle({ inlet: 1 }));
  });
});

describe('habits of other programs', () => {
  test.each([
    ['strip.mesh', 'Vertices\n', 'Geometry\n""\nMeshVersionFormatted 0\nVertices 1\n9 9 0\nEnd\nVertices\n'],
    ['strip.mesh', 'End\n', ''],
    [
      'strip.su2',
      'NMARK= 1',
      'NMARK= 2\nMARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 2\nSEND_TO= -1\n1 0 0\n1 3 0',
    ],
    ['strip.14', 'A strip', 'MESH2D'],
    ['strip.14', 'A strip', ''],
    ['strip.14', /(\d) (?=\d)/g, '$1, '],
    ['strip-2.2.msh', '$Nodes\n6\n', '$Nodes\n7\n20 1.25 0 -3.5\n'],
    ['strip-4.1.msh', '1.25 0 0\n2.5 0 0', '1.25 0 0 2.5\n0 0'],
    ['strip.vtk', 'A strip\n', ''],
  ])('%s with %s as %j', async (name, from, to) => {
    const text = sample(name).replace(from, to);
    expect(text).not.toBe(sample(name));
    expect(summary(await read(text))).toEqual(summary(await read(sample(name))));
  });

  test('a VTU array whose size is overstated', async () => {
    const bytes = Buffer.from(binaryVtu({ encoding: 'raw' }));
    bytes[bytes.indexOf('\n_') + 2] += 4;
    expect(summary(await read(bytes))).toEqual(rectangle({}));
  });

  test('a group of all edges does not hide the groups within it', async () => {
    const source = await read(sample('strip.mesh').replace('2\n1 4 7\n1 2 0', '3\n1 2 9\n4 1 9\n1 4 7'));
    expect(summary(source).names).toEqual({ 7: 1, 9: 1 });
    expect(source.notes.join()).toMatch(/several names \(1\)/);
  });
});

describe('refusals', () => {
  test.each([
    ['strip-2.2.msh', '4 2 2 8 2 20', '4 4 2 8 2 10 20', /line 26: element 4 is a 3D cell/],
    ['strip-2.2.msh', '8 2 20 50 60', '8 2 20 51 60', /element 5 refers to node 51/],
    ['strip-2.2.msh', '40 0 1.5', '50 0 1.5', /node 50 is defined twice/],
    ['strip-2.2.msh', '20 1.25 0', '20 nan 0', /node 20 is at \(NaN/],
    ['strip-2.2.msh', '40 0 1.5 -3.5', '40 0 1.5', /missing or extra near line 18/],
    ['strip-2.2.msh', '$Elements\n6', '$Elements\n5', /line 28: expected the end of \$Elements/],
    ['strip-2.2.msh', '2.2 0 8', '3 0 8', /format "3" is not supported/],
    ['strip-4.1.msh', /2 3 1 3\n(.*\n.*\n)[^$]*/, '1 1 1 1\n$1', /no 2D cells/],
    ['strip.su2', '9 0 1 4 3', '10 0 1 4 3', /line 11: element 0 is a 3D cell/],
    ['strip.su2', 'NELEM= 3', 'NELEM= 2', /line 13: .* follows the last line of NELEM/],
    ['strip.2dm', 'E3T 3 2 6 5 2', 'E3T 3 2 6', /line 5: a value is missing/],
    ['strip.14', '4 6 !', '3 6 !', /line 12: an element follows the last one/],
    ['strip.mesh', 'Tetrahedra\n0', 'Tetrahedra\n1', /3D cells/],
    ['strip.mesh', 'Triangles\n2', 'Triangles\n1', /values follow the last of the triangles/],
    ['strip.vtk', '3\n8\n6', '3\n10\n6', /element 1 is a 3D cell/],
    ['strip.vtu', '0 1 2 3 3 0', '0 1 2 4 3 0', /element 0 refers to node 4/],
    ['strip.vtu', 'NumberOfCells="2"', 'NumberOfCells="1"', /line 18: the array "offsets" has 2 values/],
  ])('%s with %j as %j', async (name, from, to, message) => {
    await expect(read(sample(name).replace(from, to))).rejects.toThrow(message);
  });

  test.each([
    'strip-2.2.msh',
    'strip-4.1.msh',
    'strip.su2',
    'strip.14',
    'strip-freefem.msh',
    'strip.vtk',
    'strip.vtu',
  ])('%s cut short says where', async (name) => {
    const lines = sample(name).split('\n');
    const start = lines.slice(0, Math.floor(0.4 * lines.length)).join('\n');
    await expect(read(start)).rejects.toThrow(/^mesh.dat, line \d+: .*truncated/);
  });

  test('other files are named for what they are', async () => {
    await expect(read('')).rejects.toThrow(/empty/);
    await expect(read('Point(1) = {0, 0, 0};')).rejects.toThrow(/gmsh -2/);
    await expect(read('x,y\n1,2\n')).rejects.toThrow(/"x,y" does not start a known mesh format/);
    await expect(read('version https://git-lfs.github.com/spec/v1')).rejects.toThrow(/git lfs pull/);
    await expect(read(joinBytes(['PK', Uint8Array.of(3, 4)]))).rejects.toThrow(/zip archive/);
    await expect(readFrom({ 'a.node': sample('strip.node') })).rejects.toThrow(/cannot read a.ele/);
  });
});
