import { MAX_CELLS } from '../../mesh/limits.ts';
import type { DataArray } from '../../mesh/mesh.ts';
import { type ReadFile, siblingPath } from '../io/files.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { plainBytes, quote } from '../io/text.ts';
import { childrenOf, parseXml, type XmlDocument, type XmlElement } from '../io/xml.ts';
import type { Draft } from './draft.ts';
import { draftOfPieces, VTK, type VtkCells, type VtkPiece } from './vtk-cells.ts';
import { ArrayDecoder } from './vtu-arrays.ts';

/** The lists of cells, in the order that cell data follows, and the type of their cells where it is fixed. */
const CELL_LISTS: [string, number?][] = [
  ['Cells'],
  ['Verts', VTK.vertices],
  ['Lines', VTK.polyline],
  ['Polys', VTK.polygon],
  ['Strips', VTK.strip],
];

function readPiece(piece: XmlElement, xml: XmlDocument, decoder: ArrayDecoder): Omit<VtkPiece, 'fieldData'> {
  const countOf = (list: string, limit: number): number => {
    const count = Number(piece.attributes[`NumberOf${list}`] ?? 0);
    if (count >>> 0 === count && count <= limit) return count;
    return xml.failAt(piece, `NumberOf${list} must be a whole number up to the limit of ${limit}.`);
  };
  const required = (parent: string, name: string | undefined, count?: number): DataArray => {
    const element = childrenOf(piece, parent, 'DataArray').find(
      ({ attributes }) => !name || attributes.Name?.toLowerCase() === name,
    );
    const array = element && decoder.decode(element, count);
    if (!array)
      return xml.failAt(piece, `<${parent}> has no numeric array${name ? ` called "${name}"` : ''}.`);
    const expected = count === undefined ? undefined : name ? count : count * array.components;
    if (!name && array.components < 2) decoder.fail(element, 'needs NumberOfComponents="3".');
    if (expected !== undefined && array.values.length !== expected) {
      decoder.fail(
        element,
        `has ${array.values.length} values, but the counts in <Piece> call for ${expected}.`,
      );
    }
    return array;
  };
  const pointCount = countOf('Points', MAX_POINTS);
  const cells = CELL_LISTS.flatMap(([list, type]): VtkCells[] => {
    const count = countOf(list, 2 * MAX_CELLS);
    if (count === 0) return [];
    const ends = required(list, 'offsets', count).values;
    return [
      {
        ends,
        connectivity: required(list, 'connectivity').values,
        types: type ?? required(list, 'types', count).values,
      },
    ];
  });
  return {
    points:
      pointCount > 0
        ? required('Points', undefined, pointCount)
        : { components: 3, values: new Float64Array() },
    cells,
    pointData: readArrays(childrenOf(piece, 'PointData', 'DataArray'), decoder, pointCount),
    cellData: readArrays(
      childrenOf(piece, 'CellData', 'DataArray'),
      decoder,
      cells.reduce((sum, { ends }) => sum + ends.length, 0),
    ),
  };
}

function readArrays(elements: XmlElement[], decoder: ArrayDecoder, tuples?: number): Map<string, DataArray> {
  const arrays = new Map<string, DataArray>();
  for (const element of elements) {
    const array = decoder.decode(element, tuples);
    if (array) arrays.set(element.attributes.Name ?? 'data', array);
  }
  return arrays;
}

function readPieces(bytes: Uint8Array, file: string, xml: XmlDocument): VtkPiece[] {
  const { root } = xml;
  const [grid] = [...childrenOf(root, 'UnstructuredGrid'), ...childrenOf(root, 'PolyData')];
  if (!grid) {
    const found =
      root.name === 'VTKFile'
        ? `a VTK ${quote(root.attributes.type ?? '')}`
        : `XML that starts with ${quote(root.name)}`;
    const fix =
      root.attributes.type === 'Collection' ? 'Name one of the files that it lists.' : 'Convert it to VTU.';
    xml.failAt(root, `expected an UnstructuredGrid or PolyData, but this is ${found}. ${fix}`);
  }
  const decoder = new ArrayDecoder(bytes, file, xml);
  const fieldData = readArrays(childrenOf(grid, 'FieldData', 'DataArray'), decoder);
  return childrenOf(grid, 'Piece').map((piece) => ({ ...readPiece(piece, xml, decoder), fieldData }));
}

/** VTK's XML formats for unstructured grids and polygons (.vtu, .vtp), and the indexes of their pieces (.pvtu, .pvtp). */
export async function readVtu(bytes: Uint8Array, file: string, readFile: ReadFile): Promise<Draft> {
  const xml = parseXml(bytes, file);
  const members = ['PUnstructuredGrid', 'PPolyData'].flatMap((index) => childrenOf(xml.root, index, 'Piece'));
  if (members.length === 0) return draftOfPieces(readPieces(bytes, file, xml), file);
  return joinVtus(
    members.map(({ attributes }) => siblingPath(file, attributes.Source ?? '')),
    file,
    readFile,
  );
}

/** The pieces of several files as one mesh, which messages call `file`. */
export async function joinVtus(paths: string[], file: string, readFile: ReadFile): Promise<Draft> {
  const pieces: VtkPiece[][] = [];
  for (const path of new Set(paths)) {
    const member = plainBytes(await readFile(path), path);
    pieces.push(readPieces(member, path, parseXml(member, path)));
  }
  return draftOfPieces(pieces.flat(), file);
}
