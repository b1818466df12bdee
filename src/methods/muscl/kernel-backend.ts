import type { Contents } from '../backend.ts';
import { type Part, pack, type Region } from './layout.ts';
import type { Program } from './program.ts';

/**
 * How the back ends that run shaders hold a state. Each number is the sum of a large part and a fine one in
 * f32. The large part is the model's background or, with two words, the leading word.
 */
export abstract class KernelBackend {
  readonly program: Program;
  /** The copy of the state and of the values that is current. */
  copy = 0;

  constructor(program: Program) {
    this.program = program;
  }

  protected abstract readRegions(regions: Region[]): Promise<Float64Array>;
  protected abstract writeRegion(region: Region, words: Float32Array<ArrayBuffer>): void;

  protected store({ state, fine, ledger, peaks }: Contents): void {
    const { twoWords, background } = this.program.problem.model;
    const parts: Partial<Record<Part, Float64Array>> = { state, ledger, peaks };
    if (twoWords || background) {
      const large = state.map((sum, i) =>
        background ? background[i % background.length] : Math.fround(sum - (fine[i] ?? 0)),
      );
      // Where the fine part fits its sum, it has digits that the sum has lost.
      const small = state.map((sum, i) => (large[i] + fine[i] === sum ? fine[i] : sum - large[i]));
      Object.assign(parts, twoWords ? { state: large, remainders: small } : { state: small });
    }
    for (const [part, numbers] of Object.entries(parts)) {
      const regions = this.program.layout.regions(part as Part, this.copy);
      pack(regions, numbers, (region, words) => this.writeRegion(region, words));
    }
  }

  async read(part: keyof Contents): Promise<Float64Array> {
    const { twoWords, background } = this.program.problem.model;
    const regionsOf = (name: Part): Region[] => this.program.layout.regions(name, this.copy);
    if (part === 'state') return this.readState(regionsOf);
    if (part !== 'fine') return this.readRegions(regionsOf(part));
    return twoWords || background
      ? this.readRegions(regionsOf(twoWords ? 'remainders' : 'state'))
      : new Float64Array();
  }

  readCells(cells: readonly number[]): Promise<Float64Array> {
    return this.readState((part) => this.program.layout.cellRegions(part, cells, this.copy));
  }

  readRates(): Promise<Float64Array> {
    return this.readRegions(this.program.layout.regions('rates', this.copy));
  }

  private async readState(regionsOf: (part: Part) => Region[]): Promise<Float64Array> {
    const { twoWords, background } = this.program.problem.model;
    const words = await this.readRegions([
      ...regionsOf('state'),
      ...(twoWords ? regionsOf('remainders') : []),
    ]);
    if (background) return words.map((departure, i) => background[i % background.length] + departure);
    const count = words.length / 2;
    return twoWords ? words.subarray(0, count).map((leading, i) => leading + words[count + i]) : words;
  }
}
