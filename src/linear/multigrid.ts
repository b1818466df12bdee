// The multigrid of shaders/linear/multigrid.wgsl, as the engine sees it.
import {
  alone,
  asFloats,
  type Kernel,
  type Part,
  scratchOn,
  strideOf,
  type Table,
} from '../engine/method.ts';
import { groupBy } from '../lists.ts';
import { shader } from '../shaders.ts';
import { GROUND, type Graph, type Level } from './aggregation.ts';

export interface Multigrid {
  part: Part;
  /** Makes the coarse matrices, once `setLink` and `closeRow` have made the finest. */
  coarsen: Kernel[];
  cycle: Kernel[];
}

/** The twin of `Level` in the shader. */
interface Layout {
  graph: Graph;
  node: number;
  link: number;
  stride: number;
  width: number;
}

/** Link k of node i of the finest level lies at k × `strideOf` + i. */
export function multigrid(finest: Graph, levels: Level[]): Multigrid {
  const layouts: Layout[] = [];
  let [nodes, links] = [0, 0];
  for (const graph of [finest, ...levels]) {
    const { starts } = graph;
    const width = starts.reduce((most, end, i) => Math.max(most, end - (starts[i - 1] ?? 0)), 0);
    const stride = strideOf(graph);
    layouts.push({ graph, node: nodes, link: links, stride, width });
    nodes += stride;
    links += width * stride;
  }
  const sets: Part['sets'] = { nodes: { size: nodes + 1 }, links: { size: links } };
  const lines = layouts.map(
    ({ node, link, stride, width }, depth) =>
      `const LEVEL${depth} = Level(${node}u, ${link}u, ${stride}u, ${width}u);`,
  );
  const onLevel = (entry: string, depth: number, size = layouts[depth].graph.size): Kernel => {
    const name = `${entry}${depth}`;
    lines.push(`fn ${name}(i: u32) { ${entry}(LEVEL${depth}, i); }`);
    sets[name] = { size };
    return alone(name, name);
  };
  const cycle = (depth: number): Kernel[] => {
    const [bold, gentle] = [onLevel('sweepBoldly', depth), onLevel('sweepGently', depth)];
    if (depth === levels.length) return [bold, gentle, bold];
    const down = [onLevel('findResidual', depth), onLevel('gatherResidual', depth + 1)];
    return [bold, ...down, ...cycle(depth + 1), onLevel('addCorrection', depth), gentle, bold];
  };
  const coarsen = layouts
    .slice(1)
    .flatMap(({ width, stride }, i) => [
      onLevel('coarsenLink', i + 1, width * stride),
      onLevel('coarsenRow', i + 1),
    ]);
  const operations = { coarsen, cycle: cycle(0) };
  const ofNodes = scratchOn('nodes', { nodeExcess: 'f32', nodeInverse: 'f32', nodeRight: 'f32' });
  const part: Part = {
    sets,
    fields: {
      ...ofNodes,
      nodeIterates: { on: 'nodes', role: 'scratch', planes: 2 },
      ...scratchOn('links', { linkParts: 'vec2f', linkWeight: 'f32' }),
    },
    tables: { ...nodeTables(layouts, nodes), ...linkTables(layouts, nodes, links) },
    sizes: { NODE_STRIDE: strideOf(sets.nodes), COARSE_LINKS: layouts[1]?.link ?? links },
    shaders: [
      { name: '(levels)', text: [...lines, 'const FINEST = LEVEL0;'].join('\n') },
      shader('linear/multigrid'),
    ],
  };
  return { part, ...operations };
}

/** Those of the group -1 are left out. */
function membersOf(groups: Int32Array, count: number): Record<'starts' | 'members', Uint32Array> {
  const { starts, items } = groupBy(groups.length, count + 1, (i) => (groups[i] < 0 ? count : groups[i]));
  return { starts: starts.subarray(0, count + 1), members: items.subarray(0, starts[count]) };
}

function indexTable(values: Int32Array | Uint32Array, indexes?: string): Table {
  return { type: 'u32', words: values.length, indexes, fill: (words) => words.set(values) };
}

function nodeTables(layouts: Layout[], nodes: number): Record<string, Table> {
  const parents = new Int32Array(nodes).fill(-1);
  layouts.slice(1).forEach(({ graph, node }, depth) => {
    parents.set(
      (graph as Level).parents.map((parent) => node + parent),
      layouts[depth].node,
    );
  });
  const { starts, members } = membersOf(parents, nodes);
  return {
    parents: indexTable(
      parents.map((parent) => Math.max(parent, 0)),
      'nodeIterates',
    ),
    firstChildren: indexTable(starts),
    children: indexTable(members, 'nodeIterates'),
  };
}

/** By link of a graph: its place among the links of all levels. */
function placesOf({ graph: { size, starts }, link: first, stride }: Layout): Int32Array {
  const places = new Int32Array(starts[size]);
  for (let i = 0; i < size; i++)
    for (let link = starts[i]; link < starts[i + 1]; link++)
      places[link] = first + (link - starts[i]) * stride + i;
  return places;
}

/** The node `ground` is never written. Links that only fill up a row lead there too. */
function linkTables(layouts: Layout[], ground: number, links: number): Record<string, Table> {
  const firstCoarse = layouts[1]?.link ?? links;
  const columns = new Int32Array(links).fill(ground);
  const targets = new Int32Array(links).fill(-1);
  const factors = new Float32Array(links - firstCoarse);
  const places = layouts.map(placesOf);
  layouts.forEach(({ graph, node }, depth) => {
    places[depth].forEach((place, link) => {
      if (graph.columns[link] !== GROUND) columns[place] = node + graph.columns[link];
      if (depth > 0) factors[place - firstCoarse] = (graph as Level).factors[link];
      const target = (layouts[depth + 1]?.graph as Level | undefined)?.targets[link] ?? -1;
      if (target >= 0) targets[place] = places[depth + 1][target] - firstCoarse;
    });
  });
  const { starts, members } = membersOf(targets, factors.length);
  return {
    linkColumns: indexTable(columns, 'nodeIterates'),
    linkFactors: { type: 'f32', words: factors.length, fill: (words) => asFloats(words).set(factors) },
    firstParts: indexTable(starts),
    parts: indexTable(members),
  };
}
