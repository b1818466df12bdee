import { findText } from '../io/bytes.ts';
import { MAX_POINTS } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { quote, unquote } from '../io/text.ts';
import { Draft } from './draft.ts';
import { attachViews, readView, type View } from './gmsh-data.ts';
import {
  type EntityGroups,
  readBlockCount,
  readBlockHeader,
  readElementBlocks,
  readElementList,
} from './gmsh-elements.ts';
import { type GmshStream, openStream, readTextCount, textStream } from './gmsh-stream.ts';

const MAX_GROUPS_PER_CURVE = 100;

/** Records the names of the groups of lines, by group number. */
function readPhysicalNames(scanner: Scanner, names: Map<string, string>): void {
  for (let left = readTextCount(scanner); left > 0; left--) {
    const first = scanner.integer();
    // Format 2.0 gives no dimension.
    const [dimension, group] = scanner.peek().startsWith('"') ? [1, first] : [first, scanner.integer()];
    const name = unquote(scanner.line()).trim();
    if (dimension === 1 && name) names.set(`${Math.abs(group)}`, name);
  }
}

function readEntities(stream: GmshStream, entities: EntityGroups, partitioned: boolean): void {
  const { scanner } = stream;
  const readList = (width = 1): number[] =>
    Array.from({ length: width * scanner.claim(stream.size(), 'tags', 2 * width, MAX_POINTS) }, stream.int);
  if (partitioned) {
    stream.size();
    readList(2);
  }
  const counts = [stream.size(), stream.size(), stream.size(), stream.size()];
  for (const [dimension, count] of counts.entries()) {
    for (let i = 0; i < count; i++) {
      const entity = stream.int();
      let parentDimension = dimension;
      if (partitioned) {
        parentDimension = stream.int();
        stream.int();
        readList();
      }
      for (let k = dimension === 0 && stream.version === 4.1 ? 3 : 6; k > 0; k--) stream.real();
      const groups = readList().map(Math.abs);
      if (dimension === 1) scanner.claim(groups.length, 'groups on one curve', 0, MAX_GROUPS_PER_CURVE);
      if (dimension > 0) readList();
      // A curve between two partitions inherits the groups of its surface, which name no boundary.
      if (parentDimension === dimension) entities.set(`${dimension} ${entity}`, groups);
    }
  }
}

function readNodeList(stream: GmshStream, draft: Draft, parametric: boolean): void {
  const { scanner } = stream;
  for (let left = scanner.claim(readTextCount(scanner), 'nodes', 4, MAX_POINTS); left > 0; left--) {
    draft.addPoint(stream.tag(), stream.real(), stream.real(), stream.real());
    if (parametric) {
      const dimension = stream.int();
      stream.int();
      if (dimension < 3) for (let k = 0; k < dimension; k++) stream.real();
    }
    stream.endRecord();
  }
}

function readNodeBlocks(stream: GmshStream, draft: Draft): void {
  const { scanner } = stream;
  for (let blocks = readBlockCount(stream, 'nodes', MAX_POINTS); blocks > 0; blocks--) {
    const { dimension, kind: parametric, count } = readBlockHeader(stream);
    const tags = new Uint32Array(scanner.claim(count, 'nodes', 4, MAX_POINTS));
    for (let i = 0; i < count && stream.version === 4.1; i++) tags[i] = stream.tag();
    for (let i = 0; i < count; i++) {
      draft.addPoint(
        stream.version === 4.1 ? tags[i] : stream.tag(),
        stream.real(),
        stream.real(),
        stream.real(),
      );
      if (parametric) for (let k = 0; k < dimension; k++) stream.real();
      stream.endRecord();
    }
  }
}

/** Gives the edges of each group its name, if it has one. Groups may share a name. */
function nameBoundaries(draft: Draft, names: Map<string, string>): void {
  const groups = [...draft.edges];
  draft.edges.clear();
  for (const [group, list] of groups) {
    const ends = list.view();
    for (let i = 0; i < ends.length; i += 2) draft.addEdge(names.get(group) ?? group, ends[i], ends[i + 1]);
  }
}

/** Gmsh's MSH formats 1, 2, 4.0 and 4.1, as the chapter "Gmsh file formats" of its manual defines them. */
export function readGmsh(bytes: Uint8Array, file: string): Draft {
  const scanner: Scanner = new Scanner(bytes, file, { freeForm: true });
  const draft = new Draft(file);
  const names = new Map<string, string>();
  const entities: EntityGroups = new Map();
  const views: Record<string, View[]> = { nodedata: [], elementdata: [] };
  let stream = textStream(scanner, 1);
  while (scanner.more()) {
    const header = scanner.line();
    // Gmsh itself passes over whatever stands between sections.
    if (!header.startsWith('$')) continue;
    const title = header.slice(1).split(/\s/)[0].slice(0, 40);
    const section = title.toLowerCase();
    scanner.section = `$${title.replace(/\W/g, '?')}`;
    if (section === 'meshformat') stream = openStream(scanner);
    else if (section === 'physicalnames') readPhysicalNames(scanner, names);
    else if (section === 'entities' && stream.version >= 4) readEntities(stream, entities, false);
    else if (section === 'partitionedentities') readEntities(stream, entities, true);
    else if (section === 'parametricnodes') readNodeList(stream, draft, true);
    else if (section === 'nodes' || section === 'nod') {
      if (stream.version >= 4) readNodeBlocks(stream, draft);
      else readNodeList(stream, draft, false);
    } else if (section === 'elements' || section === 'elm') {
      if (stream.version >= 4) readElementBlocks(stream, draft, entities);
      else readElementList(stream, draft);
    } else if (section === 'nodedata' || section === 'elementdata')
      views[section].push(readView(stream, section === 'elementdata'));
    else {
      if (section === 'elementnodedata') {
        draft.notes.push(
          'Arrays with a value at each corner of each cell ($ElementNodeData) were passed over. Write them as $NodeData or $ElementData.',
        );
      }
      do scanner.at = findText(bytes, '$', scanner.at) + 1 || scanner.failTruncated();
      while (scanner.peek().toLowerCase() !== `end${section}`);
      scanner.at--;
    }
    if (!scanner.more()) scanner.failTruncated();
    if (!/^\$end/i.test(scanner.peek())) {
      scanner.fail(
        `expected the end of ${scanner.section}, but found ${quote(scanner.peek())}. Check the count in its header.`,
      );
    }
    scanner.line();
  }
  nameBoundaries(draft, names);
  attachViews(draft, views.nodedata, 'point', bytes.length);
  attachViews(draft, views.elementdata, 'cell', bytes.length);
  return draft;
}
