import { cellsOf, type DataArray, ringOf, type Triangulation } from '../../mesh/mesh.ts';
import { elementLabel, meshError } from '../../mesh/messages.ts';
import { STRAIGHT, turnAt } from '../../mesh/plane.ts';
import { joinBytes } from '../io/bytes.ts';
import { inSpace } from './write-vtu.ts';

const LINES_PER_CHUNK = 10_000;

/** Encodes lines a chunk at a time, so that no part of the file has to fit in a string. */
function lines(count: number, line: (index: number) => string): Uint8Array[] {
  return Array.from({ length: Math.ceil(count / LINES_PER_CHUNK) }, (_, chunk) => {
    const first = chunk * LINES_PER_CHUNK;
    const length = Math.min(LINES_PER_CHUNK, count - first);
    return joinBytes([Array.from({ length }, (_, i) => `${line(first + i)}\n`).join('')]);
  });
}

/** The format cannot escape quotes or line ends. */
function quoted(name: string): string {
  return `"${name.replaceAll('"', "'").replace(/\p{Cc}/gu, ' ')}"`;
}

function isGroupNumber(value: number): boolean {
  return Number.isInteger(value) && value > 0 && value < 2 ** 31;
}

/** A name that is a number keeps it as its group; the others take the lowest free ones. */
function numberGroups(names: string[]): number[] {
  const taken = new Set(names);
  let free = 0;
  return names.map((name) => {
    if (`${Number(name)}` === name && isGroupNumber(Number(name))) return Number(name);
    do free++;
    while (taken.has(`${free}`));
    return free;
  });
}

/** Other readers expect an entry for every element, so the lines get zeros. */
function views(
  section: string,
  arrays: Map<string, DataArray> | undefined,
  count: number,
): (string | Uint8Array)[] {
  return [...(arrays ?? [])].flatMap(([name, array]) => {
    const { components, values } = inSpace(array);
    const view = (title: string, first: number, width: number): (string | Uint8Array)[] => [
      `$${section}\n1\n${quoted(title)}\n1\n0\n3\n0\n${width}\n${count}\n`,
      ...lines(
        count,
        (i) =>
          `${i + 1} ${Array.from({ length: width }, (_, k) => values[components * i + first + k] ?? 0).join(' ')}`,
      ),
      `$End${section}\n`,
    ];
    // A view is a scalar, a vector or a tensor.
    if ([1, 3, 9].includes(components)) return view(name, 0, components);
    return Array.from({ length: components }, (_, k) => view(`${name}_${k + 1}`, k, 1)).flat();
  });
}

/** A block of elements for each run of triangles or of quadrilaterals. The format leaves hanging nodes out of a cell. */
function cellBlocks(source: Triangulation): { blocks: (string | Uint8Array)[][]; cellCount: number } {
  const cells = cellsOf(source);
  const cellCount = cells.corners.length / cells.sidesPerCell;
  const cornersOf = (cell: number): number[] => {
    const ring = ringOf(cells, cell);
    const corners = ring.length > 4 ? ring.filter((_, k) => turnAt(source.points, ring, k) > STRAIGHT) : ring;
    if (corners.length <= 4) return corners;
    throw meshError(
      source,
      `${elementLabel(source, cell)} has ${corners.length} corners, and Gmsh has no such cell. Write a .vtu file.`,
    );
  };
  const blocks: (string | Uint8Array)[][] = [];
  for (let first = 0, end = 0; first < cellCount; first = end) {
    const size = cornersOf(first).length;
    while (end < cellCount && (!source.polygons || cornersOf(end).length === size)) end++;
    const line = (i: number): string =>
      [first + i, ...cornersOf(first + i)].map((index) => index + 1).join(' ');
    blocks.push([`2 1 ${size - 1} ${end - first}\n`, ...lines(end - first, line)]);
  }
  return { blocks, cellCount };
}

/** A mesh with its boundary names and its data, in Gmsh's format 4.1: one surface, and one curve for each name. */
export function writeGmsh(source: Triangulation): Uint8Array {
  const { points } = source;
  const { blocks, cellCount } = cellBlocks(source);
  const pointCount = points.length / 2;
  const boundaries = [...(source.boundaries ?? [])].filter(([, ends]) => ends.length > 0);
  const groups = numberGroups(boundaries.map(([name]) => name));
  const names = boundaries.flatMap(([name], b) =>
    name === `${groups[b]}` ? [] : `1 ${groups[b]} ${quoted(name)}\n`,
  );
  const [x0, y0, x1, y1] = [Math.min, Math.max].flatMap((extreme) =>
    [0, 1].map((axis) =>
      points.reduce((best, value, i) => (i % 2 === axis ? extreme(best, value) : best), points[axis]),
    ),
  );
  const entity = (tag: number, group: number): string => `${tag} ${x0} ${y0} 0 ${x1} ${y1} 0 1 ${group} 0\n`;

  const elements = blocks.flat();
  let count = cellCount;
  for (const [b, [, ends]] of boundaries.entries()) {
    elements.push(
      `1 ${b + 1} 1 ${ends.length / 2}\n`,
      ...lines(ends.length / 2, (e) => `${count + e + 1} ${ends[2 * e] + 1} ${ends[2 * e + 1] + 1}`),
    );
    count += ends.length / 2;
  }
  return joinBytes([
    '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n',
    names.length > 0 ? `$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n` : '',
    `$Entities\n0 ${groups.length} 1 0\n`,
    ...groups.map((group, b) => entity(b + 1, group)),
    entity(1, 1),
    `$EndEntities\n$Nodes\n1 ${pointCount} 1 ${pointCount}\n2 1 0 ${pointCount}\n`,
    ...lines(pointCount, (p) => `${p + 1}`),
    ...lines(pointCount, (p) => `${points[2 * p]} ${points[2 * p + 1]} 0`),
    `$EndNodes\n$Elements\n${boundaries.length + blocks.length} ${count} 1 ${count}\n`,
    ...elements,
    '$EndElements\n',
    ...views('NodeData', source.pointData, pointCount),
    ...views('ElementData', source.cellData, count),
  ]);
}
