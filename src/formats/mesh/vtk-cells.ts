import { List } from '../../lists.ts';
import { pick } from '../../mesh/data-arrays.ts';
import type { DataArray } from '../../mesh/mesh.ts';
import { quote } from '../io/text.ts';
import { Draft, ONLY_2D } from './draft.ts';

/** Cells as VTK stores them: cell c has the nodes from `ends[c - 1]` up to `ends[c]`. */
export interface VtkCells {
  connectivity: Float64Array;
  ends: Float64Array;
  /** One type for each cell, or one for all. */
  types: Float64Array | number;
}

/** What the XML and the legacy formats have in common. Cell arrays run through all the lists of cells. */
export interface VtkPiece {
  points: DataArray;
  cells: VtkCells[];
  pointData: Map<string, DataArray>;
  cellData: Map<string, DataArray>;
  fieldData: Map<string, DataArray>;
}

export const VTK = {
  vertices: 2,
  line: 3,
  polyline: 4,
  triangle: 5,
  strip: 6,
  polygon: 7,
  pixel: 8,
  quad: 9,
};

/** The cell arrays in which meshio and Gmsh put physical groups. Field data may give each group's name. */
export const GROUP_ARRAYS = ['gmsh:physical', 'CellEntityIds', 'medit:ref', 'su2:tag'];

const CURVES = [VTK.line, 21, 35, 68, 75];
const TRIANGLES = [VTK.triangle, 22, 34, 69, 76];
const QUADS = [VTK.pixel, VTK.quad, 23, 28, 30, 70, 77];
const QUADRATIC_POLYGON = 36;
const SOLIDS = [
  10, 11, 12, 13, 14, 15, 16, 24, 25, 26, 27, 29, 31, 32, 33, 37, 41, 42, 71, 72, 73, 74, 78, 79, 80, 81,
];

/** How many of a cell's first nodes are corners; 0 for a type that is not a polygon. */
function cornerCount(type: number, nodes: number): number {
  if (TRIANGLES.includes(type)) return 3;
  if (QUADS.includes(type)) return 4;
  if (type === QUADRATIC_POLYGON) return Math.max(3, nodes >> 1);
  return type === VTK.polygon ? Math.max(3, nodes) : 0;
}

/** Adds a piece's cells, and gives the cell of the piece that each new cell of the draft came from. */
function addCells(draft: Draft, piece: VtkPiece, firstPoint: number, firstCell: number): Uint32Array {
  const pointCount = draft.z.length - firstPoint;
  const groups = GROUP_ARRAYS.map((name) => piece.cellData.get(name)).find(
    (array) => array?.components === 1,
  )?.values;
  const ghosts = piece.cellData.get('vtkGhostType')?.values;
  const names = new Map<number, string>();
  for (const [name, { values }] of piece.fieldData)
    if (values.length === 2 && values[1] === 1) names.set(values[0], name);
  const origins = new List(Uint32Array);
  let cell = 0;
  const fail = (problem: string): never => draft.fail(`element ${firstCell + cell} ${problem}`);
  for (const { connectivity, ends, types } of piece.cells) {
    let start = 0;
    const node = (k: number): number => {
      const point = connectivity[start + k];
      if (point >>> 0 !== point || point >= pointCount)
        fail(`refers to node ${point}, which the file does not define.`);
      return firstPoint + point;
    };
    for (let i = 0; i < ends.length; start = ends[i++], cell++) {
      const type = typeof types === 'number' ? types : types[i];
      const size = ends[i] - start;
      if (size >>> 0 !== size || ends[i] > connectivity.length)
        fail(`has the offset ${ends[i]}, which does not fit the connectivity.`);
      // The lowest bit marks a copy of a cell that another piece owns.
      if (ghosts && ghosts[cell] & 1) continue;
      // Gmsh writes -1 for no group, and a minus sign for a reversed curve.
      const group = groups && groups[cell] !== -1 ? Math.abs(groups[cell]) || 0 : 0;
      const corners = cornerCount(type, size);
      const linear = type <= VTK.quad;
      if (corners > 0) {
        if (linear ? size !== corners : size < corners)
          fail(`has ${size} nodes, which its type ${type} does not allow.`);
        for (let k = 0; k < corners; k++) draft.addCorner(node(type === VTK.pixel && k > 1 ? 5 - k : k));
        draft.endCell(firstCell + cell, group);
        origins.push(cell);
        if (size > corners) draft.higherOrderCells++;
      } else if (type === VTK.strip) {
        for (let k = 2; k < size; k++) {
          const triangle = new Set([node(k - 2), node(k - 1), node(k)]);
          if (triangle.size < 3) continue;
          for (const corner of triangle) draft.addCorner(corner);
          draft.endCell(firstCell + cell, group);
          origins.push(cell);
        }
      } else if (type === VTK.polyline || CURVES.includes(type)) {
        const last = type === VTK.polyline ? size : Math.min(size, 2);
        for (let k = 1; k < last; k++) draft.addEdge(names.get(group) ?? group, node(k - 1), node(k));
      } else if (SOLIDS.includes(type)) fail(`is a 3D cell (type ${type}). ${ONLY_2D}`);
      else if (![0, 1, VTK.vertices].includes(type))
        fail(`has the unknown type ${type}. Use triangles and quadrilaterals.`);
    }
  }
  return origins.view();
}

/** Joins the arrays that every piece has. `rows` chooses entries of each piece; all are kept without it. */
function joinArrays(
  into: Map<string, DataArray>,
  parts: Map<string, DataArray>[],
  rows?: Uint32Array[],
): void {
  for (const [name, { components }] of parts[0] ?? []) {
    if (GROUP_ARRAYS.includes(name) || parts.some((part) => part.get(name)?.components !== components))
      continue;
    const pieces = parts.map((part, index) => {
      const array = part.get(name) as DataArray;
      return (rows ? pick(array, rows[index]) : array).values;
    });
    const values = new Float64Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      values.set(piece, at);
      at += piece.length;
    }
    into.set(name, { components, values });
  }
}

/** Points and cells count from 0 through all the pieces. */
export function draftOfPieces(pieces: VtkPiece[], file: string): Draft {
  const draft = new Draft(file);
  const filled = pieces.filter((piece) => piece.points.values.length > 0);
  let firstCell = 0;
  const origins = filled.map((piece) => {
    const { components, values } = piece.points;
    const firstPoint = draft.z.length;
    const cellCount = piece.cells.reduce((sum, { ends }) => sum + ends.length, 0);
    for (const [arrays, count] of [
      [piece.pointData, values.length / components],
      [piece.cellData, cellCount],
    ] as const) {
      for (const [name, array] of arrays) {
        if (array.values.length === count * array.components) continue;
        arrays.delete(name);
        draft.notes.push(
          `The array ${quote(name)} has ${array.values.length} values instead of ${count * array.components}, and was left out.`,
        );
      }
    }
    for (let i = 0; i < values.length; i += components) {
      draft.addPoint(draft.z.length, values[i], values[i + 1], components > 2 ? values[i + 2] : 0);
    }
    firstCell += cellCount;
    return addCells(draft, piece, firstPoint, firstCell - cellCount);
  });
  joinArrays(
    draft.pointData,
    filled.map((piece) => piece.pointData),
  );
  joinArrays(
    draft.cellData,
    filled.map((piece) => piece.cellData),
    origins,
  );
  return draft;
}
