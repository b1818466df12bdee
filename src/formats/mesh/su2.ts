import { MAX_CELLS } from '../../mesh/limits.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { quote } from '../io/text.ts';
import { Draft, ONLY_2D } from './draft.ts';

const [LINE, TRIANGLE, QUADRILATERAL] = [3, 5, 9];

/** Calls `readLine` for each line that a keyword announces. What it leaves on the line is an index. */
function readLines(scanner: Scanner, what: string, limit: number, readLine: (index: number) => void): void {
  const count = scanner.claim(scanner.natural(), what, 4, limit);
  for (let index = 0; index < count; index++) {
    scanner.skipLine();
    readLine(index);
  }
}

function readElement(scanner: Scanner, draft: Draft, index: number): void {
  const type = scanner.natural();
  if (type === LINE) return;
  if (type >= 10 && type <= 14) scanner.fail(`element ${index} is a 3D cell (type ${type}). ${ONLY_2D}`);
  if (type !== TRIANGLE && type !== QUADRILATERAL) {
    scanner.fail(`element ${index} has the unknown type ${type}. Use triangles (5) and quadrilaterals (9).`);
  }
  for (let k = type === TRIANGLE ? 3 : 4; k > 0; k--) draft.addCorner(scanner.natural());
  draft.endCell(index);
}

/** SU2's native format. Sections come in any order, and points count from 0 by their position. */
export function readSu2(bytes: Uint8Array, file: string): Draft {
  const scanner: Scanner = new Scanner(bytes, file, { comments: '%#', separators: '=' });
  const draft = new Draft(file);
  let dimension = 2;
  let marker = '';
  let markersLeft = 0;
  const seen = new Set<string>();
  for (scanner.more(); scanner.at < bytes.length; scanner.skipLine()) {
    const keyword = scanner.word().toUpperCase();
    // Shape design boxes and periodic transforms follow the mesh.
    if (
      /^(FFD_|NPERIODIC)/.test(keyword) &&
      draft.z.length > 0 &&
      draft.cellNumbers.length > 0 &&
      markersLeft === 0
    )
      break;
    if (/^[-+.\d]/.test(keyword))
      scanner.fail(`${quote(keyword)} follows the last line of ${scanner.section}. Check its count.`);
    if (/^(NDIME|NELEM|NPOIN|NMARK|NZONE|MARKER_ELEMS)$/.test(keyword)) scanner.section = keyword;
    seen.add(scanner.section);
    if (keyword === 'NDIME') dimension = scanner.natural();
    else if (keyword === 'NZONE' && scanner.natural() > 1)
      scanner.fail('the file has several zones. Keep one in a file of its own.');
    else if (keyword === 'NELEM')
      readLines(scanner, 'elements', MAX_CELLS, (index) => readElement(scanner, draft, index));
    else if (keyword === 'NPOIN') {
      readLines(scanner, 'points', MAX_POINTS, (index) =>
        draft.addPoint(index, scanner.number(), scanner.number(), dimension === 3 ? scanner.number() : 0),
      );
    } else if (keyword === 'NMARK') markersLeft = scanner.natural();
    else if (keyword === 'MARKER_TAG')
      marker = scanner.name() || scanner.fail('this marker has no name. Give it one.');
    else if (keyword === 'MARKER_ELEMS') {
      markersLeft--;
      readLines(scanner, 'boundary elements', MAX_POINTS, () => {
        // The halo points of old periodic meshes come after one more keyword.
        if (marker === 'SEND_RECEIVE' && /^SEND_TO/i.test(scanner.peek())) scanner.skipLine();
        if (scanner.natural() === LINE) draft.addEdge(marker, scanner.natural(), scanner.natural());
      });
    }
  }
  scanner.section = markersLeft > 0 ? 'the markers' : 'the mesh, which needs NELEM and NPOIN';
  if (markersLeft > 0 || !seen.has('NELEM') || !seen.has('NPOIN')) scanner.failTruncated();
  return draft;
}
