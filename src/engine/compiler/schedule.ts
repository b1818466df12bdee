// Pass 3: drops what nothing needs, and places each node as late as it can go, but outside loops that it ignores.

import type { Block, Graph, Node, Statement } from './graph.ts';

/** Just before a statement of a block. */
interface Place {
  block: Block;
  index: number;
}

export interface Schedule {
  /** How often each live node is used. */
  uses: Map<Node, number>;
  /** The nodes that must be ready before a statement, because blocks within or after it use them. */
  before: Map<Statement, Node[]>;
}

export function schedule(graph: Graph): Schedule {
  const owners = new Map<Block, Place>();
  const pins = new Map<Node, Place>();
  const sources = new Map<Node, [Node, Place][]>();
  const demands: [Node, Place][] = [];

  const visit = (block: Block): void => {
    for (const [index, statement] of block.statements.entries()) {
      const place = { block, index };
      if (statement.kind === 'pin') pins.set(statement.node, place);
      else if (statement.kind === 'effect') for (const arg of statement.args) demands.push([arg, place]);
      else if (statement.kind === 'assign') {
        for (const [variable, value] of statement.assignments) append(sources, variable, [value, place]);
      } else {
        demands.push([statement.kind === 'if' ? statement.condition : statement.again, place]);
        for (const inner of [statement.body, statement.kind === 'if' && statement.otherwise]) {
          if (!inner) continue;
          owners.set(inner, place);
          visit(inner);
        }
      }
    }
  };
  visit(graph.root);

  const live = new Set(demands.map(([node]) => node));
  for (const node of live) {
    for (const arg of node.args) live.add(arg);
    for (const source of sources.get(node) ?? []) {
      live.add(source[0]);
      demands.push(source);
    }
  }

  const outside = (place: Place): Place => owners.get(place.block) as Place;
  const meet = (a: Place, b: Place): Place => {
    if (a.block === b.block) return a.index <= b.index ? a : b;
    return a.block.depth >= b.block.depth ? meet(outside(a), b) : meet(a, outside(b));
  };
  const uses = new Map<Node, number>();
  const latest = new Map<Node, Place>();
  const demand = (node: Node, place: Place): void => {
    uses.set(node, (uses.get(node) ?? 0) + 1);
    latest.set(node, meet(latest.get(node) ?? place, place));
  };
  for (const [node, place] of demands) demand(node, place);

  const before = new Map<Statement, Node[]>();
  for (const node of [...live].sort((a, b) => b.id - a.id)) {
    if (node.args.length === 0 && node.op !== 'constant') continue;
    let place = pins.get(node) ?? (latest.get(node) as Place);
    // Words that are constant are free as immediates.
    const hoists = node.type !== 'word' || node.op !== 'constant';
    for (let at = place; hoists && at.block.depth > node.home.depth; at = outside(at)) {
      if (at.block.repeats) place = outside(at);
    }
    for (const arg of node.args) demand(arg, place);
    if (hoists) append(before, place.block.statements[place.index], node);
  }
  for (const nodes of before.values()) nodes.reverse();
  return { uses, before };
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
