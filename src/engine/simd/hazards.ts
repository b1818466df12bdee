// Finds the earliest block in which each tile of a kernel may run, from what the kernels before it read and wrote.

import { type Access, ANY, type Kernel } from '../method.ts';
import type { Program } from '../program.ts';
import type { Tiling } from './tiles.ts';

/** The block of the tiles that wait for more than one part of the mesh. It is later than every other. */
export const INTERFACE = 2 ** 31 - 1;
const NONE = -1;

/** The mesh is cut into parts for threads, and each part into blocks that fit a cache. With no parts, all is interface. */
export interface Partition {
  parts: number;
  blocksInPart: number;
}

export class Hazards {
  private readonly program: Program;
  private readonly tiling: Tiling;
  private readonly partition: Partition;
  /** By field, then by tile: the block by which it has been written, and by which all use of it is over. */
  private readonly history = new Map<string, Record<'written' | 'used', Int32Array>>();

  constructor(program: Program, tiling: Tiling, partition: Partition) {
    this.program = program;
    this.tiling = tiling;
    this.partition = partition;
  }

  /** By tile: its block. Kernels must be given in the order in which they run. */
  place(kernel: Kernel): Int32Array {
    const blocks = new Int32Array(this.tiling.countOf(kernel.over)).fill(NONE);
    for (const access of kernel.reads)
      this.spread(kernel, access, this.historyOf(access).written, blocks, 'inwards');
    for (const access of kernel.writes)
      this.spread(kernel, access, this.historyOf(access).used, blocks, 'inwards');
    if (blocks.includes(NONE)) {
      const homes = this.homesOf(kernel);
      for (let tile = 0; tile < blocks.length; tile++) if (blocks[tile] === NONE) blocks[tile] = homes[tile];
    }
    for (const access of [...kernel.reads, ...kernel.writes])
      this.spread(kernel, access, blocks, this.historyOf(access).used, 'outwards');
    for (const access of kernel.writes)
      this.spread(kernel, access, blocks, this.historyOf(access).written, 'outwards');
    return blocks;
  }

  private historyOf({ field }: Access): Record<'written' | 'used', Int32Array> {
    const blank = (): Int32Array =>
      new Int32Array(this.tiling.countOf(this.program.fields[field].on)).fill(NONE);
    const history = this.history.get(field) ?? { written: blank(), used: blank() };
    this.history.set(field, history);
    return history;
  }

  /** Makes the blocks `to` wait for the blocks `from`: a kernel's for a field's (inwards), or the other way. */
  private spread(
    kernel: Kernel,
    access: Access,
    from: Int32Array,
    to: Int32Array,
    way: 'inwards' | 'outwards',
  ): void {
    if (access.via === ANY) {
      const last = from.reduce((a, b) => this.after(a, b), NONE);
      for (let tile = 0; tile < to.length; tile++) to[tile] = this.after(to[tile], last);
      return;
    }
    const pairs = this.tiling.pairsOf(kernel, access);
    const [targets, sources] = way === 'inwards' ? pairs : [pairs[1], pairs[0]];
    for (let pair = 0; pair < targets.length; pair++)
      to[targets[pair]] = this.after(to[targets[pair]], from[sources[pair]]);
  }

  /** The first block by which both of these are done. */
  private after(a: number, b: number): number {
    if (a === b || a === NONE || b === NONE) return Math.max(a, b);
    const { blocksInPart } = this.partition;
    return Math.floor(a / blocksInPart) === Math.floor(b / blocksInPart) ? Math.max(a, b) : INTERFACE;
  }

  /** Where tiles that wait for nothing go: to what they read through a map, or else evenly through the blocks. */
  private homesOf(kernel: Kernel): Int32Array {
    const blocks = this.partition.parts * this.partition.blocksInPart;
    const evenly = (set: string): Int32Array => {
      const count = this.tiling.countOf(set);
      return Int32Array.from({ length: count }, (_, tile) =>
        blocks ? Math.floor((tile * blocks) / count) : INTERFACE,
      );
    };
    const access = kernel.reads.find(({ via }) => via !== undefined && via !== ANY);
    if (!access || blocks === 0) return evenly(kernel.over);
    const [own, reached] = this.tiling.pairsOf(kernel, access);
    const theirs = evenly(this.program.fields[access.field].on);
    const homes = new Int32Array(this.tiling.countOf(kernel.over));
    for (let pair = 0; pair < own.length; pair++)
      homes[own[pair]] = Math.max(homes[own[pair]], theirs[reached[pair]]);
    return homes;
  }
}
