import { List } from '../../lists.ts';
import { Scanner } from '../io/scanner.ts';
import { quote } from '../io/text.ts';
import { Draft, ONLY_2D } from './draft.ts';
import { Numbering } from './numbering.ts';

/** In a quadratic element, corners and mid-side nodes alternate. */
const ELEMENTS = new Map([
  ['E3T', { nodes: 3, corners: 3, stride: 1 }],
  ['E4Q', { nodes: 4, corners: 4, stride: 1 }],
  ['E6T', { nodes: 6, corners: 3, stride: 2 }],
  ['E8Q', { nodes: 8, corners: 4, stride: 2 }],
  ['E9Q', { nodes: 9, corners: 4, stride: 2 }],
]);

interface NodeString {
  name?: string;
  nodes: number[];
}

/** A string runs over any number of NS cards. Its last node is negative; its number and its name may follow. */
function readNodeString(scanner: Scanner, strings: NodeString[]): void {
  if (strings.length === 0 || strings[strings.length - 1].name) strings.push({ nodes: [] });
  const string = strings[strings.length - 1];
  while (!scanner.atLineEnd()) {
    const node = scanner.integer();
    string.nodes.push(scanner.checkNatural(Math.abs(node)));
    if (node >= 0) continue;
    const number = scanner.optionalNumber();
    string.name = scanner.name() || `${number ?? strings.length}`;
  }
}

/** The 2DM format of SMS, also used by TUFLOW, BASEMENT and HYDRO_AS-2D. Node strings name boundaries. */
export function readSms(bytes: Uint8Array, file: string): Draft {
  const scanner: Scanner = new Scanner(bytes, file, { comments: '#' });
  const draft = new Draft(file);
  draft.zIsElevation = true;
  const strings: NodeString[] = [];
  const midSideNodes = new List(Uint32Array);
  const secondMaterials = new List(Float64Array);
  let materials = 1;
  for (scanner.more(); scanner.at < bytes.length; scanner.skipLine()) {
    const card = scanner.word().toUpperCase();
    const element = ELEMENTS.get(card);
    scanner.section = element ? 'an element' : card === 'ND' ? 'a node' : 'a card';
    if (element) {
      const number = scanner.natural();
      for (let k = 0; k < element.nodes; k++) {
        if (k % element.stride === 0 && k < element.corners * element.stride)
          draft.addCorner(scanner.natural());
        else midSideNodes.push(scanner.natural());
      }
      draft.endCell(number, scanner.optionalNumber());
      if (materials > 1) secondMaterials.push(scanner.optionalNumber() ?? Number.NaN);
      if (element.stride > 1) draft.higherOrderCells++;
    } else if (card === 'ND')
      draft.addPoint(scanner.natural(), scanner.number(), scanner.number(), scanner.number());
    else if (card === 'NS') readNodeString(scanner, strings);
    else if (card === 'NUM_MATERIALS_PER_ELEM' && draft.cellNumbers.length === 0)
      materials = scanner.natural();
    else if (/^E(4T|5P|6W|8H)$/.test(card)) scanner.fail(`${card} is a 3D cell. ${ONLY_2D}`);
    else if (/^(E\d(?!L$)|ND\d)/.test(card))
      scanner.fail(`${quote(card)} is not a known card. Use ND, E3T, E4Q, E6T, E8Q and E9Q.`);
  }
  if (materials > 1) draft.cellData.set('material2', { components: 1, values: secondMaterials.view() });
  const midSides = new Numbering(midSideNodes.view());
  for (const [index, { name = `${index + 1}`, nodes }] of strings.entries()) {
    const corners = nodes.filter((node) => midSides.indexOf(node) < 0);
    for (let i = 1; i < corners.length; i++) draft.addEdge(name, corners[i - 1], corners[i]);
  }
  return draft;
}
