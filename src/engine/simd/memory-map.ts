import { InputError, RunError } from '../../errors.ts';
import { MARGIN_BYTES } from '../compiler/address.ts';
import { MAX_PAGES, PAGE_BYTES } from '../compiler/wasm.ts';
import { aligned } from '../method.ts';
import type { Program } from '../program.ts';

/** Where a program's fields and tables lie in one WebAssembly memory, in bytes. */
export class MemoryMap {
  readonly addresses: Record<string, number>;
  /** The `Stage` of each slot. */
  readonly stages: number[];
  readonly pages: number;

  /** Refuses a program that cannot fit. */
  constructor({ storage, extent, slots, stageWords }: Program) {
    let end = MARGIN_BYTES;
    const reserve = (words: number): number => {
      const address = end;
      end += 4 * aligned(words);
      return address;
    };
    this.stages = slots.map(() => reserve(stageWords));
    const entries = Object.entries(storage).map(([name, { words }]) => [name, reserve(words)]);
    this.addresses = Object.fromEntries(entries);
    this.pages = Math.ceil((end + MARGIN_BYTES) / PAGE_BYTES);
    if (this.pages <= MAX_PAGES) return;
    const fitting = Math.floor((extent.size * MAX_PAGES) / this.pages / 1e5) / 10;
    throw new InputError(
      `The mesh's ${extent.size} ${extent.name} need ${this.size} on the simd back end, and WebAssembly has 4 GiB. ` +
        `With this equation and scheme, ${fitting} million ${extent.name} would fit.`,
    );
  }

  allocate(shared: boolean): WebAssembly.Memory {
    try {
      return new WebAssembly.Memory({ initial: this.pages, maximum: this.pages, shared });
    } catch {
      throw new RunError(
        `The system refused the ${this.size} of memory that the mesh needs. Use a smaller one.`,
      );
    }
  }

  private get size(): string {
    return `${((this.pages * PAGE_BYTES) / 2 ** 30).toPrecision(3)} GiB`;
  }
}
