// Cuts sets into tiles, and finds from the maps which tiles a kernel's tiles touch.

import { type Access, ALIGNMENT, type Kernel } from '../method.ts';
import type { Program } from '../program.ts';

/** Pairs of a kernel's tile and a tile of the field that it reaches. */
export type TilePairs = [own: number[], reached: number[]];

export class Tiling {
  private readonly program: Program;
  /** By map, in its own direction. */
  private readonly pairs = new Map<string, TilePairs>();

  constructor(program: Program) {
    this.program = program;
  }

  sizeOf(set: string): number {
    return this.program.sets[set].tile ?? ALIGNMENT;
  }

  countOf(set: string): number {
    return Math.ceil(this.program.sets[set].size / this.sizeOf(set));
  }

  /** For an access through a map, or to a kernel's own elements. */
  pairsOf({ over }: Kernel, { via }: Access): TilePairs {
    if (via === undefined) {
      const all = Array.from({ length: this.countOf(over) }, (_, tile) => tile);
      return [all, all];
    }
    const [from, to] = this.pairs.get(via) ?? this.follow(via);
    this.pairs.set(via, [from, to]);
    return this.program.method.maps[via].from === over ? [from, to] : [to, from];
  }

  /** By tile: 1 if it is whole, and the kernel's common case holds in all of it. */
  commonTiles({ over, commonCase }: Kernel): Uint8Array {
    const size = this.sizeOf(over);
    const tiles = new Uint8Array(this.countOf(over));
    if (commonCase) tiles.fill(1, 0, Math.floor(this.program.sets[over].size / size));
    for (const element of commonCase?.except ?? []) tiles[Math.floor(element / size)] = 0;
    return tiles;
  }

  private follow(name: string): TilePairs {
    const map = this.program.method.maps[name];
    const [fromSize, toSize] = [this.sizeOf(map.from), this.sizeOf(map.to)];
    const pairs: TilePairs = [[], []];
    const lastReachedBy = new Int32Array(this.countOf(map.to)).fill(-1);
    map.forEach((from, to) => {
      const tile = (from / fromSize) | 0;
      const other = (to / toSize) | 0;
      if (lastReachedBy[other] === tile) return;
      lastReachedBy[other] = tile;
      pairs[0].push(tile);
      pairs[1].push(other);
    });
    return pairs;
  }
}
