// The places in a cell's values; shaders/equations/shallow-water/values.wgsl says what each holds. In the last, where
// the shaders have the surge, f64 can afford the cell's whole depth.
export const H = 0;
export const LEVEL = 1;
export const VX = 2;
export const VY = 3;
/** The first tracer. */
export const C = 4;

/** The settings that every part of the equation reads. */
export interface Water {
  gravity: number;
  /** A cell with no more than this holds its water still. */
  dryDepth: number;
  tracers: readonly string[];
  /** The place of the cell's depth, which comes after the reconstructed values. */
  cellDepth: number;
  /** Whether the state and the values end with the depth that has soaked into the ground. */
  hasSoil: boolean;
  /** No deeper than this, ground counts as dry in results. */
  wetDepth: number;
}

export function clamp(x: number, low: number, high: number): number {
  return Math.min(Math.max(x, low), high);
}

/** The number nearest to x that lies between zero and `end`, give or take `slack`. */
export function towardsZero(x: number, end: number, slack = 0): number {
  return clamp(x, Math.min(end, 0) - slack, Math.max(end, 0) + slack);
}
