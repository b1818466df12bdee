// Loads and stores. In memory an element's words lie together; in registers a word's four lanes do.

import { type Address, type Addresses, locate } from './address.ts';
import type { Arithmetic } from './arithmetic.ts';
import type { Control } from './control.ts';
import { isConstant, type Node } from './graph.ts';
import { type Type, type Word, wordsOf } from './types.ts';
import { coerce, leavesOf, reshape, type Value } from './values.ts';
import { type Bytes, memoryOperand, SCALAR, VECTOR } from './wasm.ts';

/** A part of a storage or uniform buffer: `bytes` (a u32) past the address `start`. */
export interface Region {
  type: Type;
  start: number;
  bytes: Node;
  writable: boolean;
  /** The bits by which a table of indices has been shifted left. */
  shift?: number;
}

/** Splits words into runs of up to four that lie together, which one instruction can move. */
function runsOf(words: Word[]): Word[][] {
  const runs: Word[][] = [];
  for (const word of words) {
    const run = runs.at(-1);
    if (run && run.length < 4 && word.offset === run[0].offset + 4 * run.length) run.push(word);
    else runs.push([word]);
  }
  return runs;
}

export class Memory {
  private readonly math: Arithmetic;
  private readonly control: Control;
  /** Counts the points after which a writable buffer must be read again. */
  private epoch = 0;

  constructor(math: Arithmetic, control: Control) {
    this.math = math;
    this.control = control;
  }

  forgetLoads(): void {
    this.epoch++;
  }

  load(region: Region): Value {
    const addresses = this.locate(region);
    const words = runsOf(wordsOf(region.type)).flatMap((run) =>
      this.loadRun(addresses, run, region.writable),
    );
    if (region.shift) {
      return this.math.pure('unshift', 'u32', VECTOR.shrU, [words[0], this.math.word(region.shift)]);
    }
    return reshape(words, region.type, (word, type) => this.math.bitcast(word, type));
  }

  store(region: Region, value: Value): void {
    const { math } = this;
    const { mask } = this.control;
    const { lanes, step } = this.locate(region);
    const leaves = leavesOf(coerce(math, value, region.type));
    const words = wordsOf(region.type);
    const storeLane = (lane: number, word: number): void =>
      this.write(VECTOR.store32Lane, lanes[lane], words[word].offset, leaves[word], lane);

    const storeAll = (): void => {
      for (const run of runsOf(words)) {
        const first = words.indexOf(run[0]);
        const [a, b, c, d] = leaves.slice(first);
        const { offset } = run[0];
        if (run.length === 4) {
          for (const [lane, row] of this.transpose(a, b, c, d).entries())
            this.write(VECTOR.store, lanes[lane], offset, row);
        } else if (run.length === 2 && step === 8) {
          for (const [half, row] of this.interleave(a, b).entries())
            this.write(VECTOR.store, lanes[2 * half], offset, row);
        } else if (run.length === 1 && step === 4) {
          this.write(VECTOR.store, lanes[0], offset, a);
        } else {
          for (const lane of lanes.keys()) for (const word of run.keys()) storeLane(lane, first + word);
        }
      }
    };
    const storeRunning = (): void => {
      for (const lane of lanes.keys()) {
        const body = math.nested(() => {
          for (const word of words.keys()) storeLane(lane, word);
        });
        math.add({ kind: 'if', condition: math.extractLane(mask, lane), body });
      }
    };

    if (isConstant(mask)) storeAll();
    else if (step === undefined) storeRunning();
    else {
      const condition = math.pure('all', 'word', VECTOR.allTrue, [mask]);
      math.add({ kind: 'if', condition, body: math.nested(storeAll), otherwise: math.nested(storeRunning) });
    }
    this.forgetLoads();
  }

  private loadRun({ lanes, step }: Addresses, run: Word[], writable: boolean): Node[] {
    const read = (op: keyof typeof VECTOR, lane: number, into?: Node, slot?: number): Node =>
      this.read(op, lanes[lane], run[0].offset, writable, into, slot);
    if (step === 0) return run.map((word) => this.read('load32Splat', lanes[0], word.offset, writable));
    if (run.length === 1) {
      if (step === 4) return [read('load', 0)];
      return [
        [1, 2, 3].reduce((partial, lane) => read('load32Lane', lane, partial, lane), read('load32Zero', 0)),
      ];
    }
    if (run.length === 2) {
      const pair = (lane: number): Node =>
        step === 8 ? read('load', lane) : read('load64Lane', lane + 1, read('load64Zero', lane), 1);
      const [low, high] = [pair(0), pair(2)];
      return [this.shuffle(low, high, 0, 2, 4, 6), this.shuffle(low, high, 1, 3, 5, 7)];
    }
    return this.transpose(read('load', 0), read('load', 1), read('load', 2), read('load', 3)).slice(
      0,
      run.length,
    );
  }

  private locate(region: Region): Addresses {
    return locate(this.math, region.start, region.bytes, this.control.mask, (node, lane) =>
      this.laneOf(node, lane),
    );
  }

  /** One lane of an index. Reading it from its table again is cheaper than taking it out of a vector. */
  private laneOf(node: Node, lane: number): Node {
    const { math } = this;
    const [a, b] = node.args;
    if (node.op === 'index' && lane === 0) return a;
    if (node.op === 'splat' && node.uniform) return a;
    if (node.op === 'unshift' || (node.op === 'shrU' && (a.op !== 'index' || node.uniform))) {
      return math.scalar('shrU', this.laneOf(a, node.uniform ? 0 : lane), b);
    }
    if (node.op === '&' && isConstant(b)) return math.scalar('and', this.laneOf(a, lane), math.word(b.value));
    if ((node.op === 'load' || node.op === 'load32Splat') && !node.pinned) {
      const code = [SCALAR.load, ...memoryOperand(node.value + (node.uniform ? 0 : 4 * lane))];
      return math.pure('loadWord', 'word', code, [a], { home: node.home });
    }
    return math.extractLane(node, lane);
  }

  private read(
    op: keyof typeof VECTOR,
    at: Address,
    past: number,
    writable: boolean,
    into?: Node,
    slot?: number,
  ): Node {
    const { math } = this;
    const offset = at.offset + past;
    const code = [...VECTOR[op], ...memoryOperand(offset), ...(into ? [slot as number] : [])];
    const args = into ? [at.word, into] : [at.word];
    const facts = { value: offset, uniform: op === 'load32Splat' };
    if (writable) {
      const key = `${this.epoch} ${code} ${at.word.id} ${into?.id}`;
      return math.shared(key, () => math.pinned(op, 'u32', code, args, facts));
    }
    // A constant address is safe whichever lanes run, so the load may leave the loop.
    const isFixed = !into && (isConstant(at.word) || at.word.op === 'parameter');
    const node = math.pure(op, 'u32', code, args, { ...facts, home: isFixed ? math.root : math.block });
    node.home.hasLoads = true;
    return node;
  }

  private write(instruction: Bytes, at: Address, past: number, value: Node, lane?: number): void {
    const code = [...instruction, ...memoryOperand(at.offset + past), ...(lane === undefined ? [] : [lane])];
    this.math.add({ kind: 'effect', code, args: [at.word, value] });
  }

  /** Lanes 0 to 3 are those of `a`, and 4 to 7 those of `b`. */
  private shuffle(a: Node, b: Node, ...lanes: number[]): Node {
    const bytes = lanes.flatMap((lane) => [4 * lane, 4 * lane + 1, 4 * lane + 2, 4 * lane + 3]);
    return this.math.pure('shuffle', 'u32', [...VECTOR.shuffle, ...bytes], [a, b], { uniform: false });
  }

  private interleave(a: Node, b: Node): Node[] {
    return [this.shuffle(a, b, 0, 4, 1, 5), this.shuffle(a, b, 2, 6, 3, 7)];
  }

  private transpose(a: Node, b: Node, c: Node, d: Node): Node[] {
    const [left, right] = [this.interleave(a, b), this.interleave(c, d)];
    return [0, 1].flatMap((half) => [
      this.shuffle(left[half], right[half], 0, 1, 4, 5),
      this.shuffle(left[half], right[half], 2, 3, 6, 7),
    ]);
  }
}
