import { InputError } from '../../errors.ts';
import { MAX_CELLS } from '../../mesh/limits.ts';
import { nextSide } from '../../mesh/triangles.ts';
import type { ReadFile } from '../io/files.ts';
import { MAX_COLUMNS, MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { plainBytes } from '../io/text.ts';
import { Draft, ONLY_2D } from './draft.ts';
import { Numbering } from './numbering.ts';

/** Triangle spreads a mesh over files that differ only in their extension. */
export const TRIANGLE_NAME = /^(.*\.)(node|ele|poly|edge)(\.gz)?$/is;

function scan(bytes: Uint8Array, file: string): Scanner {
  const scanner = new Scanner(bytes, file, { comments: '#' });
  scanner.more();
  return scanner;
}

/** The next value of a header line, which may leave out all but its count. */
function setting(scanner: Scanner, otherwise: number): number {
  return scanner.atLineEnd() ? otherwise : scanner.natural();
}

function checkEnd(scanner: Scanner): void {
  if (/^\d/.test(scanner.peek()))
    scanner.fail(`values follow the last of ${scanner.section}. Check the count on the first line.`);
}

/** Reads the vertices of a .node or .poly file, and gives their markers. */
function readVertices(scanner: Scanner, draft: Draft): Float64Array {
  const count = scanner.claim(scanner.natural(), 'vertices', 6, MAX_POINTS);
  if (setting(scanner, 2) === 3) scanner.fail(`the vertices have three coordinates. ${ONLY_2D}`);
  const attributeCount = scanner.claim(setting(scanner, 0), 'attributes a vertex', 2 * count, MAX_COLUMNS);
  const attributes = Array.from({ length: attributeCount }, () => new Float64Array(count));
  const marked = setting(scanner, 0) > 0;
  const markers = new Float64Array(count);
  scanner.section = 'the vertices';
  scanner.skipLine();
  for (let i = 0; i < count; i++) {
    draft.addPoint(scanner.natural(), scanner.number(), scanner.number());
    for (const values of attributes) values[i] = scanner.value();
    if (marked && !scanner.atLineEnd()) markers[i] = scanner.integer();
    scanner.skipLine();
  }
  for (const [k, values] of attributes.entries())
    draft.pointData.set(`attribute${k + 1}`, { components: 1, values });
  return markers;
}

function readTriangles(scanner: Scanner, draft: Draft): void {
  const count = scanner.claim(scanner.natural(), 'triangles', 8, MAX_CELLS);
  const nodes = setting(scanner, 3);
  if (nodes === 4 || nodes === 10) scanner.fail(`the elements are tetrahedra. ${ONLY_2D}`);
  if (nodes !== 3 && nodes !== 6) scanner.fail(`a triangle has 3 or 6 nodes, not ${nodes}.`);
  if (nodes === 6) draft.higherOrderCells = count;
  const attributed = setting(scanner, 0) > 0;
  scanner.section = 'the triangles';
  scanner.skipLine();
  for (let i = 0; i < count; i++) {
    const number = scanner.natural();
    for (let k = 0; k < 3; k++) draft.addCorner(scanner.natural());
    for (let k = 3; k < nodes; k++) scanner.natural();
    draft.endCell(number, attributed ? scanner.number() : 0);
    scanner.skipLine();
  }
  checkEnd(scanner);
}

/** The segments of a .poly file and the edges of an .edge file have one layout. */
function readSegments(scanner: Scanner, draft: Draft): void {
  scanner.section = 'the segments';
  const count = scanner.claim(scanner.natural(), 'segments', 6);
  if (setting(scanner, 0) === 0) return;
  for (let i = 0; i < count; i++) {
    scanner.skipLine();
    const [, from, to] = [scanner.natural(), scanner.natural(), scanner.natural()];
    if (!scanner.atLineEnd()) draft.addEdge(scanner.integer(), from, to);
  }
}

/** Without marked segments, an edge takes the marker that its ends share. */
function nameByVertices(draft: Draft, markers: Float64Array): void {
  const numbering = new Numbering(draft.pointNumbers.view());
  const corners = draft.corners.view();
  corners.forEach((from, side) => {
    const to = corners[nextSide(side)];
    const marker = markers[numbering.indexOf(from)];
    if (marker && marker === markers[numbering.indexOf(to)]) draft.addEdge(marker, from, to);
  });
}

/** The output of Shewchuk's Triangle, from any one of its files. */
export async function readTriangle(bytes: Uint8Array, file: string, readFile: ReadFile): Promise<Draft> {
  const [, stem, given, gz = ''] = TRIANGLE_NAME.exec(file) ?? [];
  const open = async (extension: string): Promise<Scanner | undefined> => {
    if (extension === given.toLowerCase()) return scan(bytes, file);
    const spellings = [extension, extension.toUpperCase()].flatMap((end) => [stem + end + gz, stem + end]);
    for (const path of new Set(spellings)) {
      const sibling = await readFile(path).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
      if (sibling) return scan(plainBytes(sibling, path), path);
    }
    return undefined;
  };
  const draft = new Draft(file);
  const missing = (extension: string): never =>
    draft.fail(
      `cannot read ${stem}${extension}. A Triangle mesh needs the .node and .ele files that "triangle -p" writes, side by side.`,
    );
  const [node, ele, poly] = [await open('node'), await open('ele'), await open('poly')];
  const markers = readVertices(node ?? poly ?? missing('node'), draft);
  if (node) checkEnd(node);
  else if (markers.length === 0) missing('node');
  readTriangles(ele ?? missing('ele'), draft);
  if (poly && node) readVertices(poly, new Draft(poly.file));
  if (poly) readSegments(poly, draft);
  const edge = draft.edges.size === 0 && (await open('edge'));
  if (edge) readSegments(edge, draft);
  if (draft.edges.size === 0) nameByVertices(draft, markers);
  return draft;
}
