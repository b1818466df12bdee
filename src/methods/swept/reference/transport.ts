// Swept-region transport. The twin of shaders/methods/swept/transport.wgsl and linear.wgsl.
import type { HalfStep, Neighbourhood, Transport } from '../../../equations/equation.ts';
import { factorUpTo } from '../../../equations/slopes.ts';
import type { Mesh } from '../../../mesh/mesh.ts';
import type { Problem } from '../../backend.ts';
import { addToRow, newRows, setRow } from '../../muscl/reference/rows.ts';
import type { Around, Reconstruct } from '../../muscl/schemes/scheme.ts';
import { turningShare } from '../groups.ts';

/** With the further cells of the stencil: as they are now, and as they stood at the start of their own substeps. */
export interface Surroundings extends Neighbourhood {
  further: Float64Array[];
  furtherHeld: Float64Array[];
  /** How many of the neighbours are at a finer level. */
  finer: number;
}

/** One field's means over the regions that are swept through the sides, as differences from the cell's own value. */
export interface Sweep {
  rises: Float64Array;
  /** Of the cell's value, in half the step. */
  drift: number;
  /** What they may reach. They come in as the range nearby. */
  low: number;
  high: number;
}

export type FindSweep = (
  cell: number,
  field: number,
  seen: Surroundings,
  half: HalfStep,
  flows: Float64Array,
  sweep: Sweep,
) => void;

export function driftOf(dt: number, area: number, flows: Float64Array, rises: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < rises.length; k++) sum += flows[k] * rises[k];
  return (-dt * sum) / (2 * area);
}

export function linearSweep({ sidesPerCell, areas }: Mesh, reconstruct: Reconstruct): FindSweep {
  const unlimited: Around = {
    jumps: new Float64Array(sidesPerCell),
    low: Number.NEGATIVE_INFINITY,
    high: Number.POSITIVE_INFINITY,
  };
  return (cell, field, { centre, neighbours }, { dt }, flows, sweep) => {
    const { rises } = sweep;
    for (let k = 0; k < sidesPerCell; k++) unlimited.jumps[k] = neighbours[k][field] - centre[field];
    reconstruct(cell, unlimited, rises);
    sweep.drift = driftOf(dt, areas[cell], flows, rises);
    for (let k = 0; k < sidesPerCell; k++) rises[k] += sweep.drift;
  };
}

export class SweptTransport {
  private readonly problem: Problem;
  private readonly findSweep: FindSweep;
  private readonly transport: Transport;
  private readonly sweep: Sweep;
  private readonly gain: Float64Array;
  /** The cell's values at the middle of the step if nothing flowed, and the range that its sides may reach. */
  private readonly rows: Float64Array[];

  constructor(problem: Problem, findSweep: FindSweep) {
    const [flows, outflows, rises] = newRows(3, problem.mesh.sidesPerCell);
    this.problem = problem;
    this.findSweep = findSweep;
    this.transport = { flows, outflows, expansion: 0 };
    this.sweep = { rises, drift: 0, low: 0, high: 0 };
    this.gain = new Float64Array(problem.model.conserved.length);
    this.rows = newRows(3, problem.model.valueCount);
  }

  /** The sides come in with the cell's own values. Returns 1 if the equation altered them. */
  predict(cell: number, seen: Surroundings, half: HalfStep): number {
    const { mesh, model } = this.problem;
    const { physics } = model;
    const { transport, sweep, gain } = this;
    const { centre } = seen;
    const { t, dt, sides, change } = half;
    const { rises } = sweep;
    const [middle, lowest, highest] = this.rows;
    physics.transportOf?.(cell, t, seen, transport);
    if (!model.swept?.expands) transport.expansion = 0;
    const stretch = dt * transport.expansion;
    const perOutflow = (dt / mesh.areas[cell]) * (1 + Math.max(-stretch / 2, 0));
    const doubtful = seen.finer * turningShare(this.problem);
    let staying = 1 - doubtful - dt * (physics.source?.(cell, t, centre, gain) ?? 0);
    for (let k = 0; k < sides.length; k++) staying -= perOutflow * transport.outflows[k];
    staying = Math.max(staying, 0);

    for (let i = 0; i < gain.length; i++) {
      sweep.low = seen.low[i] - centre[i];
      sweep.high = seen.high[i] - centre[i];
      this.findSweep(cell, i, seen, half, transport.flows, sweep);
      let [drawn, farthest] = [0, 0];
      for (let k = 0; k < sides.length; k++) {
        rises[k] = Math.min(Math.max(rises[k], sweep.low), sweep.high);
        drawn += perOutflow * transport.outflows[k] * rises[k];
        farthest = Math.max(farthest, Math.abs(rises[k]));
      }
      const spare = Math.abs(stretch * sweep.drift) + doubtful * farthest;
      const factor = Math.min(
        factorUpTo(staying * sweep.high, spare - drawn),
        factorUpTo(-staying * sweep.low, spare + drawn),
      );
      for (let k = 0; k < sides.length; k++) sides[k][i] += factor * rises[k];
      change[i] = factor * sweep.drift;
      lowest[i] = centre[i] + sweep.low;
      highest[i] = centre[i] + sweep.high;
    }
    const isAdjusted = physics.adjustFaces?.(cell, t, centre, seen.neighbours, sides);

    setRow(middle, 0, centre);
    if (physics.source || transport.expansion !== 0) {
      for (const side of sides) addToRow(side, 0, 1, this.growthOf(cell, half, side));
      addToRow(middle, 0, 1, this.growthOf(cell, half, centre));
      addToRow(change, 0, 1, gain);
      this.growthOf(cell, half, lowest);
      for (let i = 0; i < gain.length; i++) lowest[i] += 2 * Math.min(gain[i], 0);
      this.growthOf(cell, half, highest);
      for (let i = 0; i < gain.length; i++) highest[i] += 2 * Math.max(gain[i], 0);
    }
    for (let i = 0; i < gain.length; i++) {
      let room = Math.min(highest[i] - middle[i], middle[i] - lowest[i]);
      for (const side of sides) room = Math.min(room, highest[i] - side[i], side[i] - lowest[i]);
      change[i] = Math.sign(change[i]) * Math.min(Math.abs(change[i]), Math.max(room, 0));
    }
    return isAdjusted ? 1 : 0;
  }

  /** Fills `gain` with what sources and the flow's expansion add to some values in half the step. */
  private growthOf(cell: number, { t, dt }: HalfStep, values: Float64Array): Float64Array {
    const { gain } = this;
    if (this.problem.model.physics.source?.(cell, t, values, gain) === undefined) gain.fill(0);
    for (let i = 0; i < gain.length; i++)
      gain[i] = (dt / 2) * (gain[i] - this.transport.expansion * values[i]);
    return gain;
  }
}
