import { MAX_CELLS } from '../../mesh/limits.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { quote } from '../io/text.ts';
import { type Draft, ONLY_2D } from './draft.ts';
import { draftOfPieces, VTK, type VtkCells, type VtkPiece } from './vtk-cells.ts';
import { readAttribute, readValues } from './vtk-legacy-arrays.ts';

/** The lists of cells, in the order that cell data follows. CELL_TYPES replaces the type of the first. */
const CELL_LISTS = new Map(
  Object.entries({
    cells: -1,
    vertices: VTK.vertices,
    lines: VTK.polyline,
    polygons: VTK.polygon,
    triangle_strips: VTK.strip,
  }),
);

/** Version 5 has arrays of offsets and nodes; earlier ones put each cell's size before its nodes. */
function readCells(scanner: Scanner, types: number): VtkCells {
  const count = scanner.claim(scanner.natural(), 'cells', 2, 2 * MAX_CELLS);
  const size = scanner.natural();
  if (scanner.peek().toUpperCase() === 'OFFSETS') {
    const [offsets, connectivity] = [count, size].map((length) => {
      scanner.word();
      return readValues(scanner, scanner.word(), length);
    });
    return { connectivity, ends: offsets.subarray(1), types };
  }
  const values = readValues(scanner, 'int', size);
  const ends = new Float64Array(count);
  let at = 0;
  for (let cell = 0; cell < count; cell++) {
    const nodes = values[at++];
    if (nodes >>> 0 !== nodes || at + nodes > size)
      scanner.fail(`cell ${cell} does not fit in ${scanner.section}. Check the two counts in its header.`);
    for (const end = at + nodes; at < end; at++) values[at - cell - 1] = values[at];
    ends[cell] = at - cell - 1;
  }
  if (at < size)
    scanner.fail(`values follow the last cell of ${scanner.section}. Check the two counts in its header.`);
  return { connectivity: values, ends, types };
}

/** The quadrilaterals of a structured grid that is one point thick. */
function structuredCells(scanner: Scanner, dimensions: number[], pointCount: number): VtkCells {
  const [nx, ny, nz] = dimensions.filter((n) => n > 1);
  if (nz) scanner.fail(`the grid has ${dimensions.join(' by ')} points. ${ONLY_2D}`);
  if (!ny || nx * ny !== pointCount) scanner.fail(`DIMENSIONS must give a surface of ${pointCount} points.`);
  const ends = Float64Array.from({ length: (nx - 1) * (ny - 1) }, (_, cell) => 4 * cell + 4);
  const connectivity = new Float64Array(4 * ends.length);
  for (let cell = 0; cell < ends.length; cell++) {
    const p = cell + Math.floor(cell / (nx - 1));
    connectivity.set([p, p + 1, p + nx + 1, p + nx], 4 * cell);
  }
  return { connectivity, ends, types: VTK.quad };
}

/** VTK's legacy format up to version 5.1: unstructured grids, polygons and curvilinear grids. */
export function readLegacyVtk(bytes: Uint8Array, file: string): Draft {
  const scanner: Scanner = new Scanner(bytes, file, { freeForm: true });
  scanner.more();
  scanner.line();
  // The title may be empty, and some writers leave out its line.
  const title = scanner.line();
  const encoding = (/^(ascii|binary)$/i.test(scanner.peek()) ? scanner.word() : title).toUpperCase();
  if (encoding !== 'ASCII' && encoding !== 'BINARY')
    scanner.fail('expected ASCII or BINARY after the title.');
  scanner.binary = encoding === 'BINARY';

  const piece: VtkPiece = {
    points: { components: 3, values: new Float64Array() },
    cells: [],
    pointData: new Map(),
    cellData: new Map(),
    fieldData: new Map(),
  };
  const lists = new Map<string, VtkCells>();
  let dimensions: number[] | undefined;
  let arrays = piece.fieldData;
  let tuples = 0;
  while (scanner.more()) {
    const word = scanner.word();
    const keyword = word.toLowerCase();
    const previous = scanner.section;
    scanner.section = quote(word);
    const listType = CELL_LISTS.get(keyword);
    if (listType !== undefined) lists.set(keyword, readCells(scanner, listType));
    else if (keyword === 'dataset') {
      const kind = scanner.word();
      if (!/^((un)?structured_grid|polydata)$/i.test(kind)) {
        scanner.fail(`the dataset ${quote(kind)} is not supported. Convert it to an unstructured grid.`);
      }
    } else if (keyword === 'dimensions')
      dimensions = [scanner.natural(), scanner.natural(), scanner.natural()];
    else if (keyword === 'points') {
      const count = scanner.claim(scanner.natural(), 'points', 3, MAX_POINTS);
      piece.points.values = readValues(scanner, scanner.word(), count, 3);
    } else if (keyword === 'cell_types') {
      const cells = lists.get('cells');
      if (scanner.natural() !== cells?.ends.length)
        scanner.fail('CELL_TYPES must follow CELLS and have as many entries.');
      cells.types = readValues(scanner, 'int', cells.ends.length);
    } else if (keyword === 'point_data' || keyword === 'cell_data') {
      arrays = keyword === 'point_data' ? piece.pointData : piece.cellData;
      tuples = scanner.natural();
    } else if (keyword.startsWith('#')) scanner.line();
    else if (!readAttribute(scanner, keyword, tuples, arrays)) {
      scanner.fail(
        `expected a keyword after ${previous}, but found ${quote(word)}. Check the count in its header.`,
      );
    }
  }
  scanner.section = 'the cells';
  if (lists.get('cells')?.types === -1 || (lists.size === 0 && !dimensions)) scanner.failTruncated();
  piece.cells = dimensions
    ? [structuredCells(scanner, dimensions, piece.points.values.length / 3)]
    : [...CELL_LISTS.keys()].flatMap((keyword) => lists.get(keyword) ?? []);
  return draftOfPieces([piece], file);
}
