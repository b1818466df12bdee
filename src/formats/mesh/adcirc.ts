import { MAX_CELLS } from '../../mesh/limits.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { Draft } from './draft.ts';

/** Islands need not repeat their first node at their end. */
const ISLANDS = [1, 11, 21];
/** Each line of an internal barrier gives a node on either side of it. */
const BARRIERS = [4, 5, 24, 25, 64];

function readNodes(scanner: Scanner, draft: Draft, count: number): void {
  scanner.section = 'the nodes';
  for (let i = 0; i < count; i++) {
    const start = scanner.at;
    draft.addPoint(scanner.natural(), scanner.number(), scanner.number(), 0 - scanner.number());
    if (scanner.optionalNumber() !== undefined && scanner.bytes.subarray(start, scanner.at).includes(44)) {
      scanner.fail('this node has more than four values. If commas mark decimals, write points instead.');
    }
    scanner.skipLine();
  }
  draft.pointData.set('depth', { components: 1, values: draft.z.view().map((z) => 0 - z) });
}

function readElements(scanner: Scanner, draft: Draft, count: number): void {
  scanner.section = 'the elements';
  for (let i = 0; i < count; i++) {
    const number = scanner.natural();
    const corners = scanner.natural();
    if (corners !== 3 && corners !== 4) {
      scanner.fail(`element ${number} has ${corners} nodes instead of 3 or 4. Check the counts on line 2.`);
    }
    for (let k = 0; k < corners; k++) draft.addCorner(scanner.natural());
    draft.endCell(number);
    scanner.skipLine();
  }
}

function readBoundaries(scanner: Scanner, draft: Draft, kind: 'open' | 'land'): void {
  scanner.section = `the ${kind} boundaries`;
  const segments = scanner.natural();
  if (scanner.optionalNumber() === 3 && scanner.optionalNumber() !== undefined) {
    scanner.fail('an element follows the last one. Check the counts on line 2.');
  }
  // The next line gives the total of their nodes, which writers count in different ways.
  scanner.skipLine();
  scanner.skipLine();
  for (let segment = 1; segment <= segments; segment++) {
    const count = scanner.claim(scanner.natural(), 'boundary nodes', 2);
    const type = scanner.optionalNumber() ?? 0;
    const name = kind === 'open' ? `open_${segment}` : `land_${segment}_type${type}`;
    const sides: number[][] = kind === 'land' && BARRIERS.includes(type) ? [[], []] : [[]];
    scanner.skipLine();
    for (let i = 0; i < count; i++) {
      for (const side of sides) side.push(scanner.natural());
      scanner.skipLine();
    }
    for (const side of sides) {
      if (kind === 'land' && ISLANDS.includes(type) && side[0] !== side.at(-1)) side.push(side[0]);
      for (let i = 1; i < side.length; i++) draft.addEdge(name, side[i - 1], side[i]);
    }
  }
}

/** ADCIRC's fort.14 and SCHISM's hgrid.gr3. As in Fortran, whatever follows the values on a line is ignored. */
export function readAdcirc(bytes: Uint8Array, file: string): Draft {
  const scanner = new Scanner(bytes, file, { comments: '!#', separators: ',=' });
  const draft = new Draft(file);
  draft.zIsElevation = true;
  scanner.line();
  while (scanner.more() && !/^\d+$/.test(scanner.peek())) scanner.skipLine();
  const elements = scanner.claim(scanner.natural(), 'elements', 8, MAX_CELLS);
  const nodes = scanner.claim(scanner.natural(), 'nodes', 8, MAX_POINTS);
  scanner.skipLine();
  readNodes(scanner, draft, nodes);
  readElements(scanner, draft, elements);
  for (const kind of ['open', 'land'] as const) if (scanner.more()) readBoundaries(scanner, draft, kind);
  return draft;
}
