import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scanner } from '../../src/formats/io/scanner.ts';
import { writeGmsh } from '../../src/formats/mesh/write-gmsh.ts';
import { writeVtu, writeVtuMesh } from '../../src/formats/mesh/write-vtu.ts';
import { csvRow } from '../../src/formats/table/csv.ts';
import { bytesOf, read } from './samples.ts';

const array = (components, ...values) => ({ components, values: Float64Array.from(values) });
const source = {
  points: Float64Array.of(5e5 + 0.1, 5e6, 5e5 + 1, 5e6 + 1 / 3, 5e5 + 1, 5e6 + 1, 5e5, 5e6 + 1),
  triangles: Uint32Array.of(0, 1, 2, 0, 3, 2),
  boundaries: new Map([
    ['<côte & $End>', Uint32Array.of(0, 1, 1, 2)],
    ['1', Uint32Array.of(2, 3)],
  ]),
  pointData: new Map([['z', array(1, 1e-300, Math.PI, NaN, -4)]]),
  cellData: new Map([
    ['region', array(1, 4, 9)],
    ['flow', array(3, 1, 2, 3, 4, 5, 6)],
  ]),
};

test.each([writeGmsh, writeVtuMesh])('%o is read back whole', async (write) => {
  const back = await read(write(source));
  for (const key of Object.keys(source)) expect(back[key], key).toEqual(source[key]);
});

test('a frame keeps the order of cells, any name, and vectors as VTK wants them', async () => {
  const name = '"/><u a=\'&\n';
  const back = await read(writeVtu(source, new Map([[name, array(2, 1, 2, 3, 4)]]), 0.5));
  expect(back.triangles).toEqual(source.triangles);
  expect(back.cellData).toEqual(new Map([[name, array(3, 1, 2, 0, 3, 4, 0)]]));
});

test('CSV quotes text and disarms formulas, but leaves numbers alone', () => {
  expect(csvRow(['a,b', 'say "x"', '=1+1', '@a\nb', -1.5e-7, 0])).toBe(
    '"a,b","say ""x""","\'=1+1","\'@a\nb",-1.5e-7,0\n',
  );
});

test('numbers are scanned to the last bit', () => {
  const decimal = fc.tuple(fc.bigInt(-(10n ** 18n), 10n ** 18n), fc.nat(24)).map(([digits, decimals]) => {
    const text = `${digits < 0n ? -digits : digits}`.padStart(decimals + 1, '0');
    return `${digits < 0n ? '-' : ''}${text.slice(0, text.length - decimals)}.${text.slice(text.length - decimals)}`;
  });
  const printed = fc
    .tuple(fc.double({ min: -1e7, max: 1e7, noNaN: true }), fc.integer({ min: 1, max: 20 }))
    .map(([x, digits]) => x.toPrecision(digits));
  const property = fc.property(fc.oneof(decimal, printed), (text) =>
    Object.is(new Scanner(bytesOf(text), 'a').value(), Number(text)),
  );
  expect(fc.check(property, { seed: 1, numRuns: 3000 }).counterexample).toBeNull();
});
