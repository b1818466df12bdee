// WebGPU cannot loop over dispatches, so each loop is dispatched a little more often than it has lately needed.
// A step that needed more is thrown away and taken again. Results therefore never depend on these numbers.
import type { Loop } from '../lowering.ts';

const FIRST_ALLOWANCE = 8;

export class Allowances {
  /** By loop: how many turns to dispatch. */
  turns: number[];
  private readonly loops: Loop[];

  constructor(loops: Loop[]) {
    this.loops = loops;
    this.turns = loops.map(({ most }) => Math.min(most, FIRST_ALLOWANCE));
  }

  /** `taken` holds, by loop, the most turns that it took in a batch. Returns whether anything has changed. */
  revise(taken: Uint32Array, wasCutShort: boolean): boolean {
    const before = this.turns;
    this.turns = before.map((allowed, index) => {
      const wanted = wasCutShort
        ? Math.max(allowed, taken[index] < allowed ? 0 : 2 * allowed)
        : Math.max(Math.floor(1.25 * taken[index]) + 1, Math.floor(0.8 * allowed));
      return Math.min(wanted, this.loops[index].most);
    });
    return this.turns.some((turns, index) => turns !== before[index]);
  }
}
