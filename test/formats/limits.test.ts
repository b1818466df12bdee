import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { joinBytes } from '../../src/formats/io/bytes.ts';
import { checkFileSize, MAX_FILE_BYTES } from '../../src/formats/io/limits.ts';
import { readGrid } from '../../src/formats/raster/grid.ts';
import { binaryVtu, bytesOf, pack, read, sample } from './samples.ts';

test.each([
  ['strip-2.2.msh', '$Nodes\n6', '$Nodes\n2000000000'],
  ['strip-4.1.msh', '2 1 0 4', '2 1 0 2000000000'],
  ['strip.su2', 'NELEM= 3', 'NELEM= 2000000000'],
  ['strip.14', '4 6 !', '4 2000000000 !'],
  ['strip.mesh', 'Vertices\n6', 'Vertices\n2000000000'],
  ['strip-freefem.msh', '6 4 1', '2000000000 4 1'],
  ['strip.vtk', 'POINTS 6', 'POINTS 2000000000'],
])('%s is refused at a count that it cannot hold', async (name, from, to) => {
  await expect(read(sample(name).replace(from, to))).rejects.toThrow(
    /line \d+: the header announces 2000000000/,
  );
});

test('so are a grid and a VTU', async () => {
  expect(() => readGrid(bytesOf(sample('bed.asc').replace('ncols 3', 'ncols 1e9')), 'a')).toThrow(
    /announces/,
  );
  await expect(read(sample('strip.vtu').replace('Points="4"', 'Points="2000000000"'))).rejects.toThrow(
    /limit/,
  );
  const bytes = Buffer.from(binaryVtu({ encoding: 'raw', zlib: true }));
  bytes.set(pack('Uint32', [2e9]), bytes.indexOf('\n_') + 6);
  await expect(read(bytes)).rejects.toThrow(/"Points" inflates the file past its limit/);
});

test('a gzip bomb is stopped early', async () => {
  const member = gzipSync(new Uint8Array(2e7));
  await expect(read(member)).rejects.toThrow(/inflates to 20 MB, past its limit of \d+ MB/);
  await expect(read(joinBytes(Array(1000).fill(member)))).rejects.toThrow(
    /inflates past its limit of \d\d? MB/,
  );
});

test('gzip members are joined, and damage is noticed', async () => {
  const text = sample('strip.su2');
  const bytes = joinBytes([gzipSync(text.slice(0, 50)), gzipSync(text.slice(50), { level: 0 })]);
  expect((await read(bytes)).triangles).toHaveLength(12);
  await expect(read(bytes.subarray(0, -20))).rejects.toThrow(/damaged or truncated/);
  bytes[bytes.length - 40] ^= 1;
  await expect(read(bytes)).rejects.toThrow(/damaged or truncated/);
});

test('the size of a file can be checked before it is loaded', () => {
  expect(() => checkFileSize(MAX_FILE_BYTES + 1, 'a.msh')).toThrow(/a.msh: .*limit is 2000 MB/);
});
