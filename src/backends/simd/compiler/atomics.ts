// atomicAdd and atomicMax gather in a register, and reach memory once, after the last invocation.

import type { Arithmetic } from './arithmetic.ts';
import { Block, isConstant, type Node } from './graph.ts';
import type { Region } from './memory.ts';
import { unsupported } from './parse.ts';
import { ATOMIC, memoryOperand, simd, VECTOR } from './wasm.ts';

const OPCODES = { atomicAdd: 174, atomicMax: 185 };

export type AtomicOperation = keyof typeof OPCODES;

export const isAtomicOperation = (name: string): name is AtomicOperation => Object.hasOwn(OPCODES, name);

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
    const key = `${operation} ${address}`;
    // Locals start at zero, which is neutral for both operations.
    const total = this.totals.get(key)?.total ?? math.variable('u32', false, math.root);
    this.totals.set(key, { operation, address, total });
    const operand = math.select(mask, math.coerce(value, 'u32'), math.constant('u32', 0));
    const updated = math.pinned(operation, 'u32', simd(OPCODES[operation]), [total, operand]);
    math.add({ kind: 'assign', assignments: [[total, updated]] });
  }

  flush(): void {
    const { math } = this;
    for (const { operation, address, total } of this.totals.values()) {
      const combined = [0, 1, 2, 3]
        .map((lane) => math.pure('splat', 'u32', VECTOR.splat, [math.extractLane(total, lane)]))
        .reduce((a, b) => math.apply(operation === 'atomicAdd' ? '+' : 'max', a, b));
      const body = math.nested(() => this.update(operation, address, combined));
      math.add({ kind: 'if', condition: math.extractLane(combined, 0), body });
    }
  }

  /** WebAssembly has no atomic maximum, so both operations retry a compare-and-exchange. */
  private update(operation: AtomicOperation, address: number, operand: Node): void {
    const { math } = this;
    const at = math.word(address);
    const body = new Block(math.block, true);
    const again = math.variable('word', true, body);
    math.within(body, () => {
      const old = math.pinned('load', 'word', [...ATOMIC.load, ...memoryOperand(0)], [at]);
      const spread = math.pure('splat', 'u32', VECTOR.splat, [old]);
      const updated = math.extractLane(
        math.apply(operation === 'atomicAdd' ? '+' : 'max', spread, operand),
        0,
      );
      const found = math.pinned(
        'exchange',
        'word',
        [...ATOMIC.compareExchange, ...memoryOperand(0)],
        [at, old, updated],
      );
      math.add({ kind: 'assign', assignments: [[again, math.scalar('ne', found, old)]] });
    });
    math.add({ kind: 'loop', body, again });
  }
}
