import { cellsOf, type DataArray, type Polygons, type Triangulation } from '../../mesh/mesh.ts';
import { joinBytes } from '../io/bytes.ts';
import { escapeXml } from '../io/xml.ts';
import { GROUP_ARRAYS, VTK } from './vtk-cells.ts';

type Values = Float64Array | Int32Array | Uint8Array;

interface Contents {
  pointData?: Map<string, DataArray>;
  cellData: Map<string, DataArray>;
  /** Written as line cells after the other cells. */
  boundaries?: Map<string, Uint32Array>;
  time?: number;
}

/** VTK takes only an array of three components for a vector. */
export function inSpace(array: DataArray): DataArray {
  if (array.components !== 2) return array;
  const values = new Float64Array(1.5 * array.values.length);
  for (let i = 0; 2 * i < array.values.length; i++) {
    values[3 * i] = array.values[2 * i];
    values[3 * i + 1] = array.values[2 * i + 1];
  }
  return { components: 3, values };
}

function cellArrays({ sidesPerCell, corners }: Polygons, lines: Uint32Array[]): Record<string, Values> {
  const cellCount = corners.length / sidesPerCell;
  const lineCount = lines.reduce((sum, ends) => sum + ends.length / 2, 0);
  const connectivity = new Int32Array(corners.length + 2 * lineCount);
  const offsets = new Int32Array(cellCount + lineCount);
  const types = new Uint8Array(offsets.length).fill(VTK.line);
  let at = 0;
  for (let cell = 0, first = 0; cell < cellCount; cell++, first += sidesPerCell) {
    let count = 0;
    do connectivity[at++] = corners[first + count++];
    while (count < sidesPerCell && corners[first + count] !== corners[first]);
    offsets[cell] = at;
    types[cell] = count === 3 ? VTK.triangle : count === 4 ? VTK.quad : VTK.polygon;
  }
  for (let line = 0; line < lineCount; line++) offsets[cellCount + line] = at + 2 * (line + 1);
  for (const ends of lines) {
    connectivity.set(ends, at);
    at += ends.length;
  }
  return { connectivity: connectivity.subarray(0, at), offsets, types };
}

/** The arrays are appended raw, so that no part of the file has to fit in a string. */
function writeGrid(source: Triangulation, { pointData, cellData, boundaries, time }: Contents): Uint8Array {
  const appended: Uint8Array[] = [];
  let offset = 0;
  const tag = (name: string, values: Values, components = 1): string => {
    const type =
      values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
    const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
    const text = `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="appended" offset="${offset}"/>\n`;
    appended.push(
      new Uint8Array(BigUint64Array.of(BigInt(values.byteLength)).buffer),
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    offset += 8 + values.byteLength;
    return text;
  };
  const field = (name: string, type: string, values: number[]): string =>
    `<DataArray type="${type}" Name="${escapeXml(name)}" NumberOfTuples="${values.length}" format="ascii">${values.join(' ')}</DataArray>\n`;
  const dataTags = (arrays: Map<string, DataArray> | undefined, count: number): string[] =>
    Array.from(arrays ?? [], ([name, array]) => {
      const { components, values } = inSpace(array);
      if (values.length === components * count) return tag(name, values, components);
      const padded = new Float64Array(components * count).fill(Number.NaN);
      padded.set(values);
      return tag(name, padded, components);
    });

  const named = [...(boundaries ?? [])];
  const cells = cellArrays(
    cellsOf(source),
    named.map(([, ends]) => ends),
  );
  const pointCount = source.points.length / 2;
  const cellCount = cells.types.length;
  const groups = new Int32Array(named.length > 0 ? cellCount : 0);
  let firstLine = cellsOf(source).corners.length / cellsOf(source).sidesPerCell;
  for (const [index, [, ends]] of named.entries()) {
    groups.fill(index + 1, firstLine, firstLine + ends.length / 2);
    firstLine += ends.length / 2;
  }
  const fields = named.map(([name], index) => field(name, 'Int32', [index + 1, 1]));
  if (time !== undefined) fields.push(field('TimeValue', 'Float64', [time]));

  const xml = [
    '<?xml version="1.0"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n',
    '<UnstructuredGrid>\n',
    fields.length > 0 ? `<FieldData>\n${fields.join('')}</FieldData>\n` : '',
    `<Piece NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}">\n<Points>\n`,
    tag('Points', inSpace({ components: 2, values: source.points }).values, 3),
    '</Points>\n<Cells>\n',
    ...Object.entries(cells).map(([name, values]) => tag(name, values)),
    '</Cells>\n<PointData>\n',
    ...dataTags(pointData, pointCount),
    '</PointData>\n<CellData>\n',
    ...dataTags(cellData, cellCount),
    named.length > 0 ? tag(GROUP_ARRAYS[0], groups) : '',
    '</CellData>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding="raw">\n_',
  ];
  return joinBytes([...xml, ...appended, '\n</AppendedData>\n</VTKFile>\n']);
}

/** One frame of results, with `cellFields` in the order of the source's cells. */
export function writeVtu(
  source: Triangulation,
  cellFields: Map<string, DataArray>,
  time?: number,
): Uint8Array {
  return writeGrid(source, { cellData: cellFields, time });
}

/** A mesh with its boundary names and its data, which `readMesh` reads back whole. */
export function writeVtuMesh(source: Triangulation): Uint8Array {
  return writeGrid(source, { ...source, cellData: source.cellData ?? new Map() });
}
