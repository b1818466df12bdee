// The edges through which named sections run, and their entries in the ledger.
import type { CutEdge } from '../mesh/cut.ts';

/**
 * Each such edge has two entries after those of the boundary edges: first all their sums over time, and then all their
 * latest fluxes. Edges that count alike towards every section stand together, in a group.
 */
export class Sections {
  readonly names: string[];
  /** `weights` are by section. `first` counts from the start of the ledger. */
  readonly groups: { first: number; count: number; weights: number[] }[] = [];
  /** By side: its first entry. The second lies `size` further on. */
  readonly entries = new Map<number, number>();

  constructor(cuts: Map<string, CutEdge[]>, boundaryEdges: number) {
    this.names = [...cuts.keys()];
    const weights = new Map<number, number[]>();
    for (const [section, edges] of [...cuts.values()].entries()) {
      for (const { side, sign } of edges) {
        const own = weights.get(side) ?? this.names.map(() => 0);
        weights.set(side, own.with(section, own[section] + sign));
      }
    }
    const alike = new Map<string, number[]>();
    for (const [side, own] of weights) {
      if (!alike.has(`${own}`)) alike.set(`${own}`, []);
      alike.get(`${own}`)?.push(side);
    }
    for (const sides of alike.values()) {
      this.groups.push({
        first: boundaryEdges + this.size,
        count: sides.length,
        weights: weights.get(sides[0]) as number[],
      });
      for (const side of sides) this.entries.set(side, boundaryEdges + this.size);
    }
  }

  get size(): number {
    return this.entries.size;
  }

  /** The stretches of the ledger that are summed: each group's totals, and then its latest fluxes. */
  get accounts(): { first: number; count: number }[] {
    return this.groups.flatMap(({ first, count }) => [
      { first, count },
      { first: first + this.size, count },
    ]);
  }
}
