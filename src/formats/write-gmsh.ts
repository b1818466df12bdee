import type { DataArray, Triangulation } from '../mesh/mesh.ts';
import { joinBytes } from './bytes.ts';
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

/** A mesh with its boundary names and its data, in Gmsh's format 2.2, which the most programs read. */
export function writeGmsh(source: Triangulation): Uint8Array {
  const { points, triangles } = source;
  const [pointCount, cellCount] = [points.length / 2, triangles.length / 3];
  const boundaries = [...(source.boundaries ?? [])];
  const groups = numberGroups(boundaries.map(([name]) => name));
  const names = boundaries.flatMap(([name], b) =>
    name === `${groups[b]}` ? [] : `1 ${groups[b]} ${quoted(name)}\n`,
  );
  const regions = source.cellData?.get('region')?.values;
  const surfaces = regions?.length === cellCount && regions.every(isGroupNumber) ? regions : undefined;

  const elements = lines(cellCount, (c) => {
    const surface = surfaces?.[c] ?? 1;
    return `${c + 1} 2 2 ${surface} ${surface} ${triangles[3 * c] + 1} ${triangles[3 * c + 1] + 1} ${triangles[3 * c + 2] + 1}`;
  });
  let elementCount = cellCount;
  for (const [b, [, ends]] of boundaries.entries()) {
    elements.push(
      ...lines(
        ends.length / 2,
        (e) =>
          `${elementCount + e + 1} 1 2 ${groups[b]} ${groups[b]} ${ends[2 * e] + 1} ${ends[2 * e + 1] + 1}`,
      ),
    );
    elementCount += ends.length / 2;
  }
  return joinBytes([
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n',
    names.length > 0 ? `$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n` : '',
    `$Nodes\n${pointCount}\n`,
    ...lines(pointCount, (p) => `${p + 1} ${points[2 * p]} ${points[2 * p + 1]} 0`),
    `$EndNodes\n$Elements\n${elementCount}\n`,
    ...elements,
    '$EndElements\n',
    ...views('NodeData', source.pointData, pointCount),
    ...views('ElementData', source.cellData, elementCount),
  ]);
}
