import { MAX_CELLS } from '../../mesh/limits.ts';
import { binaryReader, NUMBER_TYPES } from '../io/binary.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { Draft, ONLY_2D } from './draft.ts';

/** Corners and nodes of the elements that are read. Corners come first. */
const ELEMENTS = new Map([
  ['edges', [2, 2]],
  ['edgesp2', [2, 3]],
  ['edgesp3', [2, 4]],
  ['edgesp4', [2, 5]],
  ['triangles', [3, 3]],
  ['trianglesp2', [3, 6]],
  ['trianglesp3', [3, 10]],
  ['trianglesp4', [3, 15]],
  ['quadrilaterals', [4, 4]],
  ['quadrangles', [4, 4]],
  ['quadrilateralsq2', [4, 9]],
  ['quadrilateralsq3', [4, 16]],
  ['quadrilateralsq4', [4, 25]],
]);
const SOLIDS = /^(tetrahedra|hexahedra|prisms|pentahedra|pyramids)([pq]\d)?$/;

/** The numbers that stand for keywords in a binary file. */
// biome-ignore format: a table
const KEYWORDS: Record<number, string> = {
  3: 'dimension', 4: 'vertices', 5: 'edges', 6: 'triangles', 7: 'quadrilaterals', 8: 'tetrahedra', 9: 'prisms',
  10: 'hexahedra', 24: 'trianglesp2', 25: 'edgesp2', 27: 'quadrilateralsq2', 30: 'tetrahedrap2', 33: 'hexahedraq2',
  49: 'pyramids', 54: 'end', 88: 'quadrilateralsq3', 89: 'quadrilateralsq4', 90: 'trianglesp3', 91: 'trianglesp4',
  92: 'edgesp3', 93: 'edgesp4',
};

interface Stream {
  /** Moves to the next section and gives its keyword in lower case; "end" at the end. */
  next(): string;
  dimension(): number;
  int(): number;
  real(): number;
}

function textStream(scanner: Scanner): Stream {
  const int = (): number => scanner.integer();
  const next = (): string => {
    while (scanner.more()) {
      if (scanner.peek().startsWith('"')) scanner.skipLine();
      else if (/^[a-z]/i.test(scanner.peek())) return scanner.word().toLowerCase();
      else scanner.word();
    }
    return 'end';
  };
  return { next, dimension: int, int, real: () => scanner.number() };
}

/** Each section starts with its keyword and the position of the next. The version sets the sizes of numbers. */
function binaryStream(scanner: Scanner): Stream {
  const { int32, int64, float32, float64 } = NUMBER_TYPES;
  const littleEndian = scanner.bytes[0] === 1;
  const word = binaryReader(scanner, int32, littleEndian);
  scanner.at = 4;
  const version = word();
  const position = binaryReader(scanner, version >= 3 ? int64 : int32, littleEndian);
  let following = scanner.at;
  const next = (): string => {
    if (following === 0) return 'end';
    if (following < scanner.at) scanner.fail('the sections overlap. Copy or write the file again.');
    scanner.at = following;
    const keyword = KEYWORDS[word()] ?? '';
    if (keyword !== 'end') following = position();
    return keyword;
  };
  return {
    next,
    dimension: word,
    int: binaryReader(scanner, version >= 4 ? int64 : int32, littleEndian),
    real: binaryReader(scanner, version >= 2 ? float64 : float32, littleEndian),
  };
}

/** The Medit format of libMeshb, Mmg and BAMG, as text (.mesh) or binary (.meshb). */
export function readMedit(bytes: Uint8Array, file: string): Draft {
  const scanner = new Scanner(bytes, file, { freeForm: true, comments: '#' });
  scanner.binary = bytes[0] <= 1;
  const stream = scanner.binary ? binaryStream(scanner) : textStream(scanner);
  const draft = new Draft(file);
  let dimension = 2;
  for (let keyword = stream.next(); keyword !== 'end'; keyword = stream.next()) {
    // BAMG includes a whole geometry file, vertices and all, where it has no name for one.
    if (keyword === 'geometry' && scanner.peek() === '""') while (stream.next() !== 'end');
    if (keyword === 'dimension') dimension = stream.dimension();
    if (SOLIDS.test(keyword) && stream.int() > 0)
      scanner.fail(`the file has 3D cells (${keyword}). ${ONLY_2D}`);
    const [corners = 0, nodes = 0] = ELEMENTS.get(keyword) ?? [];
    if (corners === 0 && keyword !== 'vertices') continue;
    scanner.section = `the ${keyword}`;
    const count = scanner.claim(stream.int(), keyword, 6, corners > 2 ? MAX_CELLS : MAX_POINTS);
    const node = (): number => scanner.checkNatural(stream.int());
    for (let number = 1; number <= count; number++) {
      if (corners === 0) {
        draft.addPoint(number, stream.real(), stream.real(), dimension === 3 ? stream.real() : 0);
        stream.int();
      } else if (corners === 2) {
        const [from, to] = Array.from({ length: nodes }, node);
        draft.addEdge(stream.int(), from, to);
      } else {
        for (let k = 0; k < corners; k++) draft.addCorner(node());
        for (let k = corners; k < nodes; k++) node();
        draft.endCell(number, stream.int());
        if (nodes > corners) draft.higherOrderCells++;
      }
      if (!scanner.binary) scanner.endRecord();
    }
    if (!scanner.binary && /^[-\d]/.test(scanner.peek()) && scanner.more()) {
      scanner.fail(`values follow the last of ${scanner.section}. Check their count and the Dimension.`);
    }
  }
  return draft;
}
