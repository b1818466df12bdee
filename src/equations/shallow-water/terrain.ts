import { constant } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression, Interval } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import {
  cellOf,
  midpoint,
  mirrorDistance,
  nextSide,
  scaledNormal,
  sideLength,
  sidesOf,
} from '../../mesh/sides.ts';
import type { Context } from '../equation.ts';
import { checkFinite, type Input, liveSampler, newScope, tabulated } from '../inputs.ts';
import { noteAperiodic } from '../periodic-data.ts';
import { ramp } from '../shocks.ts';

/** An expression at each centroid, at the start. */
export function atCentroids(mesh: Mesh, expression: Expression, where: string): Float64Array {
  const value = liveSampler(mesh, { on: 'cells', expression });
  const values = new Float64Array(mesh.cellCount).map((_, cell) => value(cell, 0));
  if (!values.every(Number.isFinite)) checkFinite(mesh, { on: 'cells', expression, where });
  return values;
}

/** A difference in height stops being a step as it goes on by these shares. On a plane it goes on by about 1. */
const GOES_ON: Interval = [0.15, 0.4];

/** The bed, in f64. Shaders get only differences of it. */
export class Terrain {
  /** By cell. */
  readonly heights: Float64Array;
  /** By boundary edge: how far the bed would rise from the cell to its mirror image, if it went on. */
  readonly beyond: Float64Array;
  /** By side: how surely the bed has an upright step there, rather than a slope; from 0 to 1. */
  readonly abruptness: Input;
  private readonly mesh: Mesh;

  constructor(mesh: Mesh, bed: Expression) {
    this.mesh = mesh;
    this.heights = atCentroids(mesh, bed, 'equation.bed');
    const bedAt = evaluator(bed);
    const scope = newScope();
    this.abruptness = this.findSteps();
    this.beyond = Float64Array.from(mesh.boundarySides, (outer) => {
      scope.cell = cellOf(mesh, outer);
      // Green's theorem gives the slope from the midpoints.
      let rise = 0;
      for (const side of sidesOf(mesh, scope.cell)) {
        scope.x = midpoint(mesh, side, 0);
        scope.y = midpoint(mesh, side, 1);
        const alignment =
          scaledNormal(mesh, side, 0) * scaledNormal(mesh, outer, 0) +
          scaledNormal(mesh, side, 1) * scaledNormal(mesh, outer, 1);
        rise += (bedAt(scope) - this.heights[scope.cell]) * alignment;
      }
      const slope = rise / (mesh.areas[scope.cell] * sideLength(mesh, outer));
      return Number.isFinite(slope) ? slope * mirrorDistance(mesh, outer) : 0;
    });
  }

  /** A step is a difference in height that does not go on: neither down beyond its foot, nor up beyond its top. */
  private findSteps(): Input {
    const { mesh } = this;
    const beyond = (side: number, sign: number): number => {
      let most = 0;
      for (let other = nextSide(mesh, side); other !== side; other = nextSide(mesh, other))
        most = Math.max(most, sign * this.step(other));
      return most;
    };
    const shares = new Map<number, number>();
    this.mesh.twins.forEach((twin, side) => {
      const height = this.step(side);
      if (height <= 1e-9 * Math.abs(this.heights[cellOf(mesh, side)])) return;
      const share = 1 - ramp(GOES_ON, beyond(side, -1) + beyond(twin, 1), height);
      if (share > 0) shares.set(side, share).set(twin, share);
    });
    if (shares.size === 0) return { on: 'sides', expression: constant(0) };
    return tabulated('sides', (side) => shares.get(side) ?? 0);
  }

  /** From a side's cell to the one across it; zero at the boundary. */
  step(side: number): number {
    const { mesh, heights } = this;
    const twin = mesh.twins[side];
    return twin < 0 ? 0 : heights[cellOf(mesh, twin)] - heights[cellOf(mesh, side)];
  }

  /** How far the cell inside a boundary edge lies below its highest neighbour. */
  sill(edge: number): number {
    return Math.max(...this.stepsInside(edge));
  }

  /** Whether the bed changes round the cell inside a boundary edge. */
  isUneven(edge: number): boolean {
    return this.stepsInside(edge).some((step) => step !== 0);
  }

  /** The bed of the cell inside a boundary edge. */
  inside(edge: number): number {
    return this.heights[cellOf(this.mesh, this.mesh.boundarySides[edge])];
  }

  private stepsInside(edge: number): number[] {
    const { mesh } = this;
    return sidesOf(mesh, cellOf(mesh, mesh.boundarySides[edge])).map((side) => this.step(side));
  }
}

export function noteStepAtJoin(context: Context, bed: Expression, { heights }: Terrain): void {
  const { mesh } = context;
  const bedAt = (side: number): number =>
    evaluator(bed)({
      ...newScope(),
      cell: cellOf(mesh, side),
      x: midpoint(mesh, side, 0),
      y: midpoint(mesh, side, 1),
    });
  noteAperiodic(
    context,
    () => heights.reduce((relief, height) => Math.max(relief, Math.abs(height - heights[0])), 0),
    (side, twin) => bedAt(side) - bedAt(twin),
    (amount, place) =>
      `The bed is not periodic: it has a step of ${amount} where the periodic boundaries join, at ${place}, and water will pond behind that. ` +
      'For a channel on a slope, give one end a "discharge" and leave the other "open".',
  );
}
