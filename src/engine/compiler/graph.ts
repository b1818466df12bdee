// The compiler's middle form: a graph of WebAssembly instructions, and nested blocks for what has an order.

import type { ScalarType } from './types.ts';
import { type Bytes, SCALAR, signed, VECTOR } from './wasm.ts';

/** One WGSL scalar in four invocations (a v128), or, with the type `word`, a single i32. */
export interface Node {
  /** Arguments have smaller ids than their users. */
  id: number;
  op: string;
  type: ScalarType | 'word';
  args: Node[];
  /** The instruction that follows the arguments. */
  code: Bytes;
  /** The number of a constant, the offset of a load, or the index of a parameter. */
  value: number;
  /** Known to be the same in all lanes. */
  uniform: boolean;
  /** The outermost block in which the node can be computed. */
  home: Block;
  /** Computed where its `pin` statement stands, because it reads something that changes. */
  pinned: boolean;
}

export type Assignment = [variable: Node, value: Node];

export type Statement =
  | { kind: 'pin'; node: Node }
  | { kind: 'effect'; code: Bytes; args: Node[] }
  /** All values are read before any variable is written. */
  | { kind: 'assign'; assignments: Assignment[] }
  | { kind: 'if'; condition: Node; body: Block; otherwise?: Block }
  /** Runs at least once, and again while `again` is not zero. */
  | { kind: 'loop'; body: Block; again: Node };

export class Block {
  readonly statements: Statement[] = [];
  readonly parent: Block | undefined;
  readonly depth: number;
  readonly repeats: boolean;
  /** Whether a load depends on some lane being active here. */
  hasLoads = false;

  constructor(parent?: Block, repeats = false) {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.repeats = repeats;
  }
}

const ROUND: Record<ScalarType, (value: number) => number> = {
  bool: (value) => (value ? 1 : 0),
  int: Math.trunc,
  float: (value) => value,
  i32: (value) => value | 0,
  u32: (value) => value >>> 0,
  f32: Math.fround,
};

export const isConstant = (node: Node, value?: number): boolean =>
  node.op === 'constant' && (value === undefined || node.value === value);

export function vectorBytes(type: ScalarType, lanes: number[]): Bytes {
  const words = type === 'f32' ? new Float32Array(lanes) : new Int32Array(lanes);
  return [...VECTOR.const, ...new Uint8Array(words.buffer)];
}

export class Graph {
  readonly nodes: Node[] = [];
  readonly root = new Block();
  /** Where statements are being added. */
  block = this.root;
  private readonly known = new Map<string, Node>();
  private readonly constants = Object.fromEntries(
    Object.keys(ROUND).map((type) => [type, new Map<number | string, Node>()]),
  );

  /** A new node, equal to no other. */
  create(op: string, type: Node['type'], code: Bytes, args: Node[], facts?: Partial<Node>): Node {
    let home = this.root;
    for (const arg of args) if (arg.home.depth > home.depth) home = arg.home;
    const uniform = args.every((arg) => arg.uniform);
    const node = {
      id: this.nodes.length,
      op,
      type,
      args,
      code,
      value: 0,
      uniform,
      home,
      pinned: false,
      ...facts,
    };
    this.nodes.push(node);
    return node;
  }

  /** A function of its arguments alone: asking twice gives the same node. */
  pure(op: string, type: Node['type'], code: Bytes, args: Node[], facts?: Partial<Node>): Node {
    let key = op + type;
    for (let i = 0; i < code.length; i++) key += `,${code[i]}`;
    for (let i = 0; i < args.length; i++) key += ` ${args[i].id}`;
    return this.shared(key, () => this.create(op, type, code, args, facts));
  }

  /** The node last made for `key`, if it is in scope; else a new one. */
  shared(key: string, make: () => Node): Node {
    let node = this.known.get(key);
    if (!node || !this.isWithin(node.home)) {
      node = make();
      this.known.set(key, node);
    }
    return node;
  }

  pinned(op: string, type: Node['type'], code: Bytes, args: Node[], facts?: Partial<Node>): Node {
    const node = this.create(op, type, code, args, { ...facts, home: this.block, pinned: true });
    this.add({ kind: 'pin', node });
    return node;
  }

  /** A local that `assign` statements write. */
  variable(type: Node['type'], uniform: boolean, home = this.block): Node {
    return this.create('variable', type, [], [], { uniform, home });
  }

  constant(type: ScalarType, exact: number): Node {
    const value = ROUND[type](exact);
    const key = Object.is(value, -0) ? '-0' : value;
    let node = this.constants[type].get(key);
    if (!node) {
      const lane = type === 'bool' ? -value : value;
      node = this.create('constant', type, vectorBytes(type, [lane, lane, lane, lane]), [], { value });
      this.constants[type].set(key, node);
    }
    return node;
  }

  word(value: number): Node {
    return this.pure('constant', 'word', [SCALAR.const, ...signed(value | 0)], [], { value: value | 0 });
  }

  /** An instruction on single words. */
  scalar(op: keyof typeof SCALAR, a: Node, b: Node): Node {
    return this.pure(op, 'word', [SCALAR[op]], [a, b]);
  }

  extractLane(vector: Node, lane: number): Node {
    return this.pure('lane', 'word', [...VECTOR.extractLane, vector.uniform ? 0 : lane], [vector]);
  }

  add(statement: Statement): void {
    this.block.statements.push(statement);
  }

  /** Runs `fill` with `block` as the current block. */
  within(block: Block, fill: () => void): Block {
    const outer = this.block;
    this.block = block;
    fill();
    this.block = outer;
    return block;
  }

  nested(fill: () => void): Block {
    return this.within(new Block(this.block), fill);
  }

  private isWithin(outer: Block): boolean {
    let block: Block | undefined = this.block;
    while (block && block.depth > outer.depth) block = block.parent;
    return block === outer;
  }
}
