import type { Model } from '../../../equations/equation.ts';

/** The twin of shaders/methods/muscl/coupling.wgsl. */
export class CoupledGains {
  private readonly model: Model;
  private readonly byCell = new Map<number, { gain: Float64Array; rate: number }>();

  constructor(model: Model) {
    this.model = model;
  }

  /** To be called before any cell changes. */
  compute(dt: number, fillValues: (cell: number, row: Float64Array) => Float64Array): void {
    const { coupling, conserved, valueCount } = this.model;
    coupling?.cells.forEach((cell, slot) => {
      const gain = new Float64Array(conserved.length);
      this.byCell.set(cell, {
        gain,
        rate: coupling.gain(slot, dt, (other) => fillValues(other, new Float64Array(valueCount)), gain),
      });
    });
  }

  /** Adds to a cell's gain, and returns what is to be added to its rate. */
  addTo(gain: Float64Array, cell: number): number {
    const found = this.byCell.get(cell);
    for (let i = 0; found && i < gain.length; i++) gain[i] += found.gain[i];
    return found?.rate ?? 0;
  }
}
