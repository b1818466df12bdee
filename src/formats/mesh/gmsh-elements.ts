import { MAX_CELLS } from '../../mesh/limits.ts';
import { type Draft, ONLY_2D } from './draft.ts';
import { type GmshStream, readTextCount } from './gmsh-stream.ts';

/** Gmsh's element types and their numbers of nodes, for points, lines, triangles and quadrilaterals. */
// biome-ignore format: a table
const NODES_BY_TYPE: Record<number, number>[] = [
  { 15: 1 },
  { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66,
    52: 18, 53: 21, 54: 24, 55: 27, 56: 30 },
  { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20, 47: 49, 48: 64, 49: 81, 50: 100,
    51: 121, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40 },
];
// biome-ignore format: a table
const SOLID_TYPES = [[4, 7], [11, 14], [17, 19], [29, 33], [71, 75], [79, 83], [90, 132]];

/** An element's corners are its first nodes. */
const SHAPES = new Map(
  NODES_BY_TYPE.flatMap((types, index) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { corners: index + 1, nodes }] as const),
  ),
);

/** Points, lines and ghost cells count as elements too. */
const MAX_ELEMENTS = 2 * MAX_CELLS;

/** The physical groups of each entity, under the key "dimension tag". */
export type EntityGroups = Map<string, number[]>;

/** Reads an element's nodes. Edges are labelled with the numbers of their groups. */
function readElement(stream: GmshStream, draft: Draft, number: number, type: number, groups: number[]): void {
  const shape = SHAPES.get(type);
  if (!shape) {
    const solid = SOLID_TYPES.some(([first, last]) => type >= first && type <= last);
    stream.scanner.fail(
      solid
        ? `element ${number} is a 3D cell (type ${type}). ${ONLY_2D}`
        : `element ${number} has the unknown type ${type}. Use triangles and quadrilaterals.`,
    );
  }
  if (number === 0 && stream.version === 4) stream.hasElementZero = true;
  if (shape.corners === 1) stream.tag();
  else if (shape.corners === 2) {
    const [from, to] = [stream.tag(), stream.tag()];
    for (const group of groups) draft.addEdge(group, from, to);
  } else {
    for (let k = 0; k < shape.corners; k++) draft.addCorner(stream.tag());
    draft.endCell(number, groups[0]);
    if (shape.nodes > shape.corners) draft.higherOrderCells++;
  }
  for (let k = shape.corners; k < shape.nodes; k++) stream.tag();
  stream.endRecord();
}

/** Versions 1 and 2: each element carries its own tags, of which the first is its physical group. */
export function readElementList(stream: GmshStream, draft: Draft): void {
  const { scanner } = stream;
  const count = scanner.claim(readTextCount(scanner), 'elements', 8, MAX_ELEMENTS);
  const groups = [0];
  let type = 0;
  let tagCount = 0;
  let leftInBlock = 0;
  for (let i = 0; i < count; i++) {
    while (scanner.binary && leftInBlock === 0) {
      type = stream.int();
      leftInBlock = stream.tag();
      tagCount = stream.tag();
    }
    leftInBlock--;
    const number = stream.tag();
    if (!scanner.binary) {
      type = stream.int();
      tagCount = stream.version === 1 ? 3 : stream.tag();
    }
    groups[0] = tagCount > 0 ? Math.abs(stream.int()) : 0;
    for (let k = 1; k < tagCount; k++) stream.int();
    readElement(stream, draft, number, type, groups);
  }
}

/** Version 4: elements come in blocks, and take their groups from the block's entity. */
export function readElementBlocks(stream: GmshStream, draft: Draft, entities: EntityGroups): void {
  const { scanner } = stream;
  for (let blocks = readBlockCount(stream, 'elements', MAX_ELEMENTS); blocks > 0; blocks--) {
    const { dimension, entity, kind, count } = readBlockHeader(stream);
    scanner.claim(count, 'elements', 4, dimension === 2 ? MAX_CELLS : MAX_ELEMENTS);
    const groups = entities.get(`${dimension} ${entity}`) ?? [];
    for (let i = 0; i < count; i++) readElement(stream, draft, stream.tag(), kind, groups);
  }
}

/** The first record of $Nodes and $Elements in version 4. */
export function readBlockCount(stream: GmshStream, what: string, limit: number): number {
  const blocks = stream.size();
  stream.scanner.claim(stream.size(), what, 4, limit);
  // The range of the tags follows, which is not needed.
  if (stream.version === 4.1) for (let k = 0; k < 2; k++) stream.size();
  stream.endRecord();
  return blocks;
}

/** `kind` is the type of a block's elements, or whether its nodes are parametric. */
export function readBlockHeader(
  stream: GmshStream,
): Record<'dimension' | 'entity' | 'kind' | 'count', number> {
  const pair = [stream.int(), stream.int()];
  const [dimension, entity] = stream.version === 4.1 ? pair : pair.reverse();
  const header = { dimension, entity, kind: stream.int(), count: stream.size() };
  stream.endRecord();
  return header;
}
