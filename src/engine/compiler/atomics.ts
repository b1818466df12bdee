// atomicAdd and atomicMax gather in a register, and reach memory once, after the last invocation.

import type { Arithmetic } from './arithmetic.ts';
import { Block, isConstant, type Node } from './graph.ts';
import type { Region } from './memory.ts';
import { unsupported } from './parse.ts';
import { ATOMIC, type Bytes, memoryOperand, VECTOR } from './wasm.ts';

const COMBINE = { atomicAdd: '+', atomicMax: 'max' } as const;

export type AtomicOperation = keyof typeof COMBINE;

export const isAtomicOperation = (name: string): name is AtomicOperation => Object.hasOwn(COMBINE, name);

export class Accumulators {
  private readonly math: Arithmetic;
  private readonly totals = new Map<string, { operation: AtomicOperation; address: number; total: Node }>();

  constructor(math: Arithmetic) {
    this.math = math;
  }

  accumulate(operation: AtomicOperation, target: Region, value: Node, mask: Node): void {
    const { math } = this;
    if (target.type !== 'u32' || !isConstant(target.bytes)) {
      unsupported(`${operation} on anything but an atomic<u32> at a constant index`);
    }
    const address = target.start + target.bytes.value;
    const operand = math.select(mask, math.coerce(value, 'u32'), math.constant('u32', 0));
    // A maximum in a branch reports something rare, and is not worth a register.
    if (operation === 'atomicMax' && math.block.depth > 1) {
      this.publish(operation, address, operand);
      return;
    }
    const key = `${operation} ${address}`;
    // Locals start at zero, which is neutral for both operations.
    const total = this.totals.get(key)?.total ?? math.variable('u32', false, math.root);
    this.totals.set(key, { operation, address, total });
    const updated = math.apply(COMBINE[operation], math.pinned('copy', 'u32', [], [total]), operand);
    math.add({ kind: 'assign', assignments: [[total, updated]] });
  }

  flush(): void {
    for (const { operation, address, total } of this.totals.values()) this.publish(operation, address, total);
  }

  /** WebAssembly has no atomic maximum, so both operations retry a compare-and-exchange. */
  private publish(operation: AtomicOperation, address: number, lanes: Node): void {
    const { math } = this;
    const combine = (a: Node, b: Node): Node => {
      const [x, y] = [a, b].map((word) => math.pure('splat', 'u32', VECTOR.splat, [word]));
      return math.extractLane(math.apply(COMBINE[operation], x, y), 0);
    };
    const operand = [0, 1, 2, 3].map((lane) => math.extractLane(lanes, lane)).reduce(combine);
    const access = (instruction: Bytes, ...args: Node[]): Node =>
      math.pinned('atomic', 'word', [...instruction, ...memoryOperand(0)], [math.word(address), ...args]);
    const retry = (): void => {
      const body = new Block(math.block, true);
      const again = math.variable('word', true, body);
      math.within(body, () => {
        const old = access(ATOMIC.load);
        const found = access(ATOMIC.compareExchange, old, combine(old, operand));
        math.add({ kind: 'assign', assignments: [[again, math.scalar('ne', found, old)]] });
      });
      math.add({ kind: 'loop', body, again });
    };
    math.add({ kind: 'if', condition: operand, body: math.nested(retry) });
  }
}
