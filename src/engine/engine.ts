import { type Role, strideOf } from './method.ts';
import type { Program } from './program.ts';
import type { Batch, Progress } from './stepping.ts';

/** A stretch of a field that holds `rows` rows of `width` numbers, `pitch` words apart. */
export interface Region {
  field: string;
  firstWord: number;
  rows: number;
  width: number;
  pitch: number;
}

/**
 * Runs a program, and knows nothing of what it computes. The host reads and writes fields by their role: the
 * current copies of all fields with that role, plane after plane, in the order in which they are declared.
 */
export abstract class Engine {
  abstract readonly name: 'gpu' | 'simd';
  /** The adapter or the processor, for people to read. */
  abstract readonly adapter: string;
  readonly program: Program;
  /** The copy of the staged fields that is current. */
  copy = 0;

  constructor(program: Program) {
    this.program = program;
  }

  abstract advance(batch: Batch): Promise<Progress>;
  /** Fills the tables whose data may have changed. */
  abstract reloadTables(): void;
  abstract dispose(): void;

  protected abstract readRegions(regions: Region[]): Promise<Float32Array[]>;
  /** Writes the regions, and then runs the method's `refresh`. */
  protected abstract writeRegions(regions: [Region, Float32Array<ArrayBuffer>][]): Promise<void>;
  protected abstract clearRegions(regions: Region[]): void;

  /** With `elements`, only their entries are fetched. */
  async read(roles: Role[], elements?: readonly number[]): Promise<Float64Array> {
    const regions = roles
      .flatMap((role) => this.regionsOf(role))
      .flatMap(
        (all) =>
          elements?.map((at) => ({ ...all, firstWord: all.firstWord + at * all.pitch, rows: 1 })) ?? all,
      );
    const joined = new Float64Array(regions.reduce((sum, { rows, width }) => sum + rows * width, 0));
    let at = 0;
    (await this.readRegions(regions)).forEach((words, index) => {
      const { rows, width, pitch } = regions[index];
      for (let row = 0; row < rows; row++) {
        for (let i = 0; i < width; i++) joined[at++] = words[row * pitch + i];
      }
    });
    return joined;
  }

  write(parts: Partial<Record<Role, Float64Array>>): Promise<void> {
    const packed = Object.entries(parts).flatMap(([role, joined]) => {
      let at = 0;
      return this.regionsOf(role as Role).map((region): [Region, Float32Array<ArrayBuffer>] => {
        const words = new Float32Array(region.rows * region.pitch);
        for (let row = 0; row < region.rows; row++) {
          for (let i = 0; i < region.width; i++) words[row * region.pitch + i] = joined[at++];
        }
        return [region, words];
      });
    });
    return this.writeRegions(packed);
  }

  clear(role: Role): void {
    this.clearRegions(this.regionsOf(role));
  }

  private regionsOf(wanted: Role): Region[] {
    const { program } = this;
    return Object.entries(program.fields).flatMap(([field, { role, on, planes, width, pitch, isStaged }]) => {
      const first = isStaged ? this.copy * program.copyLength(field) : 0;
      return Array.from({ length: role === wanted ? planes : 0 }, (_, plane) => {
        const firstWord = (first + plane * strideOf(program.sets[on])) * pitch;
        return { field, firstWord, rows: program.sets[on].size, width, pitch };
      });
    });
  }
}
