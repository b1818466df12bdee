import { constant } from '../../formula/algebra.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Model } from '../equation.ts';
import { type Input, type Sites, tabulated } from '../inputs.ts';
import type { Terrain } from './terrain.ts';
import type { Water } from './values.ts';

/** The surface at the start, which lies on the bed where that is dry. Shaders measure every level from it. */
export class InitialSurface {
  /** By cell. */
  readonly depths: Float64Array;
  /** Levels are stored as heights above that of the deepest water, or of the lowest ground if there is none. */
  readonly datum: number;
  private readonly mesh: Mesh;
  private readonly heights: Float64Array;

  constructor(mesh: Mesh, { heights }: Terrain, depths: Float64Array) {
    this.mesh = mesh;
    this.heights = heights;
    this.depths = depths;
    let chosen = 0;
    for (let cell = 1; cell < depths.length; cell++) {
      if (
        depths[cell] > depths[chosen] ||
        (depths[cell] === depths[chosen] && heights[cell] < heights[chosen])
      )
        chosen = cell;
    }
    this.datum = this.levelOf(chosen);
  }

  levelOf(cell: number): number {
    return this.heights[cell] + this.depths[cell];
  }

  /** From a cell's level to another. What the rounding of bed and depth in f64 accounts for is no difference. */
  riseTo(level: number, cell: number): number {
    const rise = level - this.levelOf(cell);
    const size = Math.abs(this.heights[cell]) + this.depths[cell] + Math.abs(this.datum);
    return Math.abs(rise) <= 2 ** -48 * size ? 0 : rise;
  }

  /** What shaders/equations/shallow-water/values.wgsl reads. Anything uniform needs no table. */
  inputs(): Record<string, Input> {
    const { mesh, depths } = this;
    const input = (on: Sites, value: (site: number) => number): Input => {
      const count = (on === 'sides' ? mesh.sidesPerCell : 1) * mesh.cellCount;
      for (let site = 1; site < count; site++) if (value(site) !== value(0)) return tabulated(on, value);
      return { on, expression: constant(value(0)) };
    };
    const jump = (side: number): number => {
      const twin = mesh.twins[side];
      if (twin < 0 || twin === side) return 0;
      return twin > side ? this.riseTo(this.levelOf(cellOf(mesh, twin)), cellOf(mesh, side)) : -jump(twin);
    };
    return {
      initialLeading: input('cells', (cell) => Math.fround(depths[cell])),
      initialRemainder: input('cells', (cell) => depths[cell] - Math.fround(depths[cell])),
      initialLevel: input('cells', (cell) => -this.riseTo(this.datum, cell)),
      initialJump: input('sides', jump),
    };
  }
}

/** Shaders round the surge, the level above the datum and the discharge, and waves carry each into the others. */
export function roundingScales(
  { gravity, dryDepth }: Water,
  surface: InitialSurface,
): Model['roundingScales'] {
  return (cell, state, ofWhole, scales) => {
    const h = Math.max(state[0], 0);
    const discharge = Math.hypot(state[1], state[2]);
    const speed = Math.sqrt(gravity * Math.max(h, dryDepth)) + discharge / Math.max(h, dryDepth);
    const aboveDatum = Math.min(h, Math.abs(surface.levelOf(cell) - surface.datum));
    const whole = h > 0 ? h + Math.abs(surface.datum) : 0;
    const level = Math.abs(h - surface.depths[cell]) + aboveDatum + discharge / speed + ofWhole * whole;
    scales.fill(level * speed, 0, 3).fill(level, 0, 1);
    for (let i = 3; i < state.length; i++) scales[i] = Math.abs(state[i]);
  };
}
