import { InputError, RunError } from '../../errors.ts';
import { aligned } from '../../methods/muscl/layout.ts';
import { BUFFERS, type BufferName, type Program } from '../../methods/muscl/program.ts';
import { MARGIN_BYTES } from '../compiler/address.ts';
import { MAX_PAGES, PAGE_BYTES } from '../compiler/wasm.ts';

/** Where a program's buffers lie in one WebAssembly memory, in bytes. */
export class MemoryMap {
  readonly addresses: Record<BufferName, number>;
  /** The `Stage` of each stage of a step. */
  readonly stages: number[];
  readonly pages: number;

  /** Refuses a program that cannot fit. */
  constructor({ buffers, layout, problem, stageWords }: Program) {
    let end = MARGIN_BYTES;
    const reserve = (words: number): number => {
      const address = end;
      end += 4 * aligned(words);
      return address;
    };
    this.stages = problem.stepping.stages.map(() => reserve(stageWords));
    const entries = BUFFERS.map((name) => [name, reserve(buffers[name].words)]);
    this.addresses = Object.fromEntries(entries);
    if (layout.stateIsValues) this.addresses.values = this.addresses.state;
    this.pages = Math.ceil((end + MARGIN_BYTES) / PAGE_BYTES);
    if (this.pages <= MAX_PAGES) return;
    const fitting = Math.floor((layout.cells * MAX_PAGES) / this.pages / 1e5) / 10;
    throw new InputError(
      `The mesh's ${layout.cells} cells need ${this.size} on the simd back end, and WebAssembly has 4 GiB. ` +
        `With this equation and scheme, ${fitting} million cells would fit.`,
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
