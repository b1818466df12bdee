import { MAX_CELLS } from '../../mesh/limits.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { Draft } from './draft.ts';

const LAND = 1;
/** The code of the unit in which z is given, where that is not the metre. */
const FEET = [1003, 1014];

/** MIKE gives WKT, or a short name. "UTM-33" says nothing of the hemisphere, but the tools take it as northern. */
function crsOf(projection: string): string | undefined {
  if (/^LONG\/LAT/i.test(projection)) return 'EPSG:4326';
  const zone = /^UTM-(\d\d?)$/i.exec(projection);
  if (zone) return `EPSG:${32600 + Number(zone[1])}`;
  return /^(PROJCS|GEOGCS)\[/.test(projection) ? projection : undefined;
}

/** The flexible mesh of DHI's MIKE 21. A boundary edge is land if either of its nodes is, and else has its second node's code. */
export function readMike(bytes: Uint8Array, file: string): Draft {
  const scanner = new Scanner(bytes, file);
  const draft = new Draft(file);
  draft.zIsElevation = true;
  scanner.more();
  // Since 2011, the kind of quantity and its unit come before the number of nodes.
  const [first, unit, third] = [scanner.natural(), scanner.optionalNumber(), scanner.optionalNumber()];
  const nodes = scanner.claim(third ?? first, 'nodes', 10, MAX_POINTS);
  if (FEET.includes(unit ?? 0)) draft.notes.push('The file gives z in feet, and it is not converted.');
  draft.crs = crsOf(scanner.line());
  const codes = new Map<number, number>();
  scanner.section = 'the nodes';
  scanner.more();
  for (let i = 0; i < nodes; i++) {
    const number = scanner.natural();
    draft.addPoint(number, scanner.number(), scanner.number(), scanner.number());
    const code = scanner.integer();
    if (code !== 0) codes.set(number, code);
    scanner.skipLine();
  }
  scanner.section = 'the elements';
  const elements = scanner.claim(scanner.natural(), 'elements', 8, MAX_CELLS);
  const most = scanner.natural();
  if (most !== 3 && most !== 4)
    scanner.fail(`elements have 3 or 4 nodes, not ${most}. Check the count of nodes on line 1.`);
  for (let i = 0; i < elements; i++) {
    scanner.skipLine();
    const number = scanner.natural();
    for (let k = 0; k < 3; k++) draft.addCorner(scanner.natural());
    const fourth = most === 4 ? scanner.optionalNumber() : undefined;
    if (fourth) draft.addCorner(scanner.checkNatural(fourth));
    draft.endCell(number);
  }
  scanner.skipLine();
  if (scanner.more()) scanner.fail('values follow the last element. Check their count.');
  draft.nameSidesBy((from, to) => {
    const [start, end] = [codes.get(from), codes.get(to)];
    return !start || !end ? 0 : start === LAND ? LAND : end;
  });
  return draft;
}
