import { readFileSync } from 'node:fs';
import { zlibSync } from 'fflate';
import { InputError } from '../../src/errors.ts';
import { joinBytes } from '../../src/formats/io/bytes.ts';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { UNNAMED } from '../../src/mesh/mesh.ts';

// Every sample is the rectangle from (0, 0) to (2.5, 1.5), and names its left edge if its format can.
export const XYZ = [0, 0, 0, 1.25, 0, 0, 2.5, 0, 0, 0, 1.5, 0, 1.25, 1.5, 0, 2.5, 1.5, 0];

export const sample = (name) => readFileSync(new URL(`../data/formats/${name}`, import.meta.url), 'utf8');
export const bytesOf = (content) => joinBytes([content]);

/** Reads the first of some files, given by name as text or bytes. */
export function readFrom(files) {
  return readMesh(Object.keys(files)[0], async (path) => {
    if (!(path in files)) throw new InputError(`${path}: no such file.`);
    return bytesOf(files[path]);
  });
}

export const read = (content) => readFrom({ 'mesh.dat': content });

export function summary(source) {
  const mesh = buildMesh(source);
  const named = mesh.boundaries.filter(({ name }) => name !== UNNAMED);
  return {
    cells: mesh.cellCount,
    area: mesh.areas.reduce((sum, area) => sum + area, 0),
    rim: mesh.boundarySides.length,
    names: Object.fromEntries(named.map(({ name, count }) => [name, count])),
  };
}

/** Packs numbers as DataView names their type: Int32, Float64, BigUint64 and so on. */
export function pack(type, values, littleEndian = true) {
  const size = Number(/\d+/.exec(type)[0]) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  for (const [i, value] of values.entries()) {
    view[`set${type}`](size * i, type.startsWith('Big') ? BigInt(value) : value, littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** A Medit file of the given points, triangles or quadrilaterals, and labelled edges. */
export function medit(points, cells, edges = []) {
  const section = (keyword, rows, label) =>
    `${keyword}\n${rows.length}\n${rows.map((row) => `${row.join(' ')}${label}\n`).join('')}`;
  const withCorners = (count) => cells.filter((cell) => cell.length === count);
  return [
    `MeshVersionFormatted 2\nDimension ${points[0].length}\n`,
    section('Vertices', points, ' 0'),
    section('Triangles', withCorners(3), ' 0'),
    section('Quadrilaterals', withCorners(4), ' 0'),
    section('Edges', edges, ''),
    'End\n',
  ].join('');
}

function binaryGmsh(version, little) {
  const [int, size, real] = ['Int32', 'BigUint64', 'Float64'].map(
    (type) =>
      (...values) =>
        pack(type, values, little),
  );
  const body =
    version === '2.2'
      ? [
          '$Nodes\n6\n',
          ...[0, 1, 2, 3, 4, 5].flatMap((p) => [int(p + 1), real(...XYZ.slice(3 * p, 3 * p + 3))]),
          '\n$EndNodes\n$Elements\n3\n',
          int(1, 1, 2, 1, 7, 1, 1, 4),
          int(3, 2, 0, 2, 1, 2, 5, 4, 3, 2, 3, 6, 5),
        ]
      : [
          ...['$Entities\n', size(0, 1, 0, 0), int(1), real(0, 0, 0, 0, 1.5, 0), size(1), int(7), size(0)],
          ...[
            '\n$EndEntities\n$Nodes\n',
            size(1, 6, 1, 6),
            int(2, 1, 0),
            size(6, 1, 2, 3, 4, 5, 6),
            real(...XYZ),
          ],
          ...['\n$EndNodes\n$Elements\n', size(2, 3, 1, 3), int(1, 1, 1), size(1, 1, 1, 4)],
          ...[int(2, 1, 3), size(2, 2, 1, 2, 5, 4, 3, 2, 3, 6, 5)],
        ];
  return joinBytes([
    `$MeshFormat\n${version} 1 8\n`,
    int(1),
    '\n$EndMeshFormat\n$PhysicalNames\n1\n1 7 "inlet"\n$EndPhysicalNames\n',
    ...body,
    '\n$EndElements\n$ElementData\n1\n"bed"\n0\n3\n0\n1\n2\n',
    ...[int(3), real(8), int(2), real(7)],
    '\n$EndElementData\n',
  ]);
}

/** `encoding` is inline, raw or base64. Compressed arrays come in blocks of 48 bytes. */
export function binaryVtu({ encoding, header = 'UInt32', zlib = false, little = true }) {
  const words = (values) => pack(header === 'UInt64' ? 'BigUint64' : 'Uint32', values, little);
  const appended = [];
  const array = (name, type, values, components = 1) => {
    const data = pack(type, values, little);
    const blocks = Array.from({ length: Math.ceil(data.length / 48) }, (_, i) =>
      zlibSync(data.subarray(48 * i, 48 * i + 48)),
    );
    const parts = zlib
      ? [
          words([blocks.length, 48, data.length % 48, ...blocks.map((block) => block.length)]),
          joinBytes(blocks),
        ]
      : [joinBytes([words([data.length]), data])];
    const stored =
      encoding === 'raw'
        ? joinBytes(parts)
        : parts.map((part) => Buffer.from(part).toString('base64')).join('');
    const tag = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}"`;
    if (encoding === 'inline') return `${tag} format="binary">\n${stored}\n</DataArray>`;
    const offset = joinBytes(appended).length;
    appended.push(stored);
    return `${tag} format="appended" offset="${offset}"/>`;
  };
  const xml = `<VTKFile type="UnstructuredGrid" byte_order="${little ? 'Little' : 'Big'}Endian" header_type="${header}"
${zlib ? 'compressor="vtkZLibDataCompressor"' : ''}><UnstructuredGrid><Piece NumberOfPoints="6" NumberOfCells="2">
<Points>${array('Points', 'Float64', XYZ, 3)}</Points>
<Cells>${array('connectivity', 'Int32', [0, 1, 4, 3, 1, 2, 5, 4])}${array('offsets', 'Int16', [4, 8])}${array('types', 'Uint8', [9, 9])}</Cells>
<CellData>${array('bed', 'Float32', [7, 8])}</CellData></Piece></UnstructuredGrid>`;
  if (encoding === 'inline') return joinBytes([xml, '</VTKFile>']);
  return joinBytes([
    xml,
    `<AppendedData encoding="${encoding}">\n_`,
    ...appended,
    '\n</AppendedData></VTKFile>',
  ]);
}

const binaryLegacyVtk = joinBytes([
  '# vtk DataFile Version 5.1\n\nBINARY\nDATASET UNSTRUCTURED_GRID\nFIELD FieldData 1\nby 1 1 string\n',
  ...[Uint8Array.of(0xc2), 'me\nPOINTS 6 float\n', pack('Float32', XYZ, false)],
  '\nMETADATA\nINFORMATION 0\n\nCELLS 3 8\nOFFSETS vtktypeint64\n',
  ...[
    pack('BigInt64', [0, 4, 8], false),
    '\nCONNECTIVITY vtktypeint32\n',
    pack('Int32', [0, 1, 4, 3, 1, 2, 5, 4], false),
  ],
  ...['\nCELL_TYPES 2\n', pack('Int32', [9, 9], false)],
  ...['\nCELL_DATA 2\nSCALARS bed double\nLOOKUP_TABLE default\n', pack('Float64', [7, 8], false), '\n'],
]);

const binaryMedit = joinBytes([
  pack('Int32', [1, 2, 3, 20, 2, 4, 152, 6]),
  ...[0, 1, 2, 3, 4, 5].flatMap((p) => [pack('Float64', XYZ.slice(3 * p, 3 * p + 2)), pack('Int32', [0])]),
  pack('Int32', [7, 204, 2, 1, 2, 5, 4, 0, 2, 3, 6, 5, 0, 5, 228, 1, 1, 4, 7, 54]),
]);

const text = (name, names) => ({ title: name, files: { [name]: sample(name) }, names });
const binary = (title, bytes, names, bed = true) => ({ title, files: { 'mesh.dat': bytes }, names, bed });
const triangle = (...extensions) =>
  Object.fromEntries(extensions.map((end) => [`strip.${end}`, sample(`strip.${end}`)]));

export const TEXT_SAMPLES = [
  ...['strip-2.2.msh', 'strip-4.0.msh', 'strip-4.1.msh', 'strip.su2', 'strip.2dm', 'strip.vtu'].map((name) =>
    text(name, { inlet: 1 }),
  ),
  ...['strip-1.msh', 'strip.mesh', 'strip-freefem.msh', 'strip.vtk'].map((name) => text(name, { 7: 1 })),
  text('strip.14', { open_1: 1, land_1_type20: 5 }),
  { title: 'Triangle from .ele', files: triangle('ele', 'node', 'poly'), names: { 7: 1 } },
  { title: 'Triangle from .poly', files: triangle('poly', 'node', 'ele'), names: { 7: 1 } },
  { title: 'Triangle with vertex markers only', files: triangle('node', 'ele'), names: { 7: 1, 1: 3 } },
];

export const BINARY_SAMPLES = [
  ...[true, false].flatMap((little) =>
    ['2.2', '4.1'].map((version) =>
      binary(`Gmsh ${version}, little-endian ${little}`, binaryGmsh(version, little), { inlet: 1 }),
    ),
  ),
  ...['inline', 'raw', 'base64'].flatMap((encoding) =>
    [{}, { zlib: true }, { header: 'UInt64', little: false }, { header: 'UInt64', zlib: true }].map(
      (options) =>
        binary(`VTU ${encoding} ${JSON.stringify(options)}`, binaryVtu({ encoding, ...options }), {}),
    ),
  ),
  binary('legacy VTK 5.1', binaryLegacyVtk, {}),
  binary('Medit', binaryMedit, { 7: 1 }, false),
];
