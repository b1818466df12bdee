import { MAX_CELLS } from '../../mesh/limits.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { Draft, ONLY_2D } from './draft.ts';

/** What FreeFEM's savemesh writes: three counts, then vertices, triangles and edges, each with a label. */
export function readFreeFem(bytes: Uint8Array, file: string): Draft {
  const scanner = new Scanner(bytes, file, { freeForm: true, comments: '#' });
  const draft = new Draft(file);
  const vertices = scanner.claim(scanner.natural(), 'vertices', 6, MAX_POINTS);
  const triangles = scanner.claim(scanner.natural(), 'triangles', 8, MAX_CELLS);
  const edges = scanner.claim(scanner.natural(), 'edges', 6);
  scanner.section = 'the vertices';
  for (let number = 1; number <= vertices; number++) {
    draft.addPoint(number, scanner.number(), scanner.number());
    scanner.number();
    if (number === 1 && !scanner.atLineEnd()) scanner.fail(`vertex 1 has three coordinates. ${ONLY_2D}`);
    scanner.endRecord();
  }
  scanner.section = 'the triangles';
  for (let number = 1; number <= triangles; number++) {
    for (let k = 0; k < 3; k++) draft.addCorner(scanner.natural());
    draft.endCell(number, scanner.integer());
    scanner.endRecord();
  }
  scanner.section = 'the edges';
  for (let i = 0; i < edges; i++) {
    const [from, to] = [scanner.natural(), scanner.natural()];
    draft.addEdge(scanner.integer(), from, to);
    scanner.endRecord();
  }
  if (/^\d/.test(scanner.peek()) && scanner.more())
    scanner.fail('values follow the last edge. Check the counts on the first line.');
  return draft;
}
