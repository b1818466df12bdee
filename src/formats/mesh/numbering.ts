/** Finds things by the numbers that a file gives them, which may have gaps and come in any order. */
export class Numbering {
  /** The numbers in order, if they are too sparse to index a table directly. */
  private readonly sorted: Uint32Array | undefined;
  private readonly indices: Int32Array;

  constructor(numbers: Uint32Array) {
    let largest = 0;
    for (let i = 0; i < numbers.length; i++) largest = Math.max(largest, numbers[i]);
    this.sorted = largest > 4 * numbers.length ? numbers.toSorted() : undefined;
    this.indices = new Int32Array(this.sorted ? numbers.length : largest + 1).fill(-1);
    for (let i = 0; i < numbers.length; i++) {
      const slot = this.slot(numbers[i]);
      if (this.indices[slot] < 0) this.indices[slot] = i;
    }
  }

  /** The index of the first thing with this number, or -1. */
  indexOf(number: number): number {
    return this.indices[this.slot(number)] ?? -1;
  }

  private slot(number: number): number {
    const { sorted } = this;
    if (!sorted) return number;
    let low = 0;
    let high = sorted.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < number) low = middle + 1;
      else high = middle;
    }
    return sorted[low] === number ? low : -1;
  }
}
