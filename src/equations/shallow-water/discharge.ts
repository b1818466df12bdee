// Shares a boundary's discharge among its edges. The shares depend on Q alone, so the host works them out
// in f64 for each time, and no kernel has to sum over the boundary.
import { call, constant, dependsOn } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { bySite, newScope } from '../inputs.ts';

/** One boundary edge of a cross-section. */
export interface Strip {
  length: number;
  bed: number;
  initialDepth: number;
}

/** The height above the lowest bed at which the section carries Q critically: Σ length √g depth^1.5 = Q. */
function criticalStage(strips: Strip[], lowest: number, gravity: number, discharge: number): number {
  const needed = Math.abs(discharge) / Math.sqrt(gravity);
  const deepest = strips.reduce((sum, { length, bed }) => sum + (bed === lowest ? length : 0), 0);
  // The sum is convex, so Newton's method falls steadily from a stage that is too high.
  let stage = (needed / deepest) ** (2 / 3);
  for (let change = stage; change > 1e-12 * stage; stage -= change) {
    let [carried, slope] = [0, 0];
    for (const { length, bed } of strips) {
      const depth = Math.max(stage - (bed - lowest), 0);
      carried += length * depth * Math.sqrt(depth);
      slope += 1.5 * length * Math.sqrt(depth);
    }
    change = (carried - needed) / slope;
  }
  return stage;
}

/**
 * The inflow per length at each edge of a section. It goes as depth^1.5, with the
 * initial depth or that of critical flow, whichever is more, so that banks stay dry until Q reaches them.
 */
export function shareDischarge(section: Map<number, Strip>, total: Expression, gravity: number): Expression {
  const strips = [...section.values()];
  const lowest = strips.reduce((least, { bed }) => Math.min(least, bed), Number.POSITIVE_INFINITY);
  const dischargeAt = evaluator(total);
  const rating = { discharge: 0, stage: 0, factor: 0 };
  const rate = (discharge: number): typeof rating => {
    if (discharge === rating.discharge) return rating;
    const stage = criticalStage(strips, lowest, gravity, discharge);
    let weights = 0;
    for (const { length, bed, initialDepth } of strips)
      weights += length * Math.max(stage - (bed - lowest), initialDepth) ** 1.5;
    return Object.assign(rating, { discharge, stage, factor: discharge / (weights || 1) });
  };
  const inTime = (key: 'stage' | 'factor'): Expression =>
    dependsOn(total, 'time')
      ? { kind: 'data', varies: 'time', at: (scope) => rate(dischargeAt(scope))[key] }
      : constant(rate(dischargeAt(newScope()))[key]);
  const height = bySite((edge) => (section.get(edge)?.bed ?? lowest) - lowest);
  const initialDepth = bySite((edge) => section.get(edge)?.initialDepth ?? 0);
  const depth = call('max', call('-', inTime('stage'), height), initialDepth);
  return call('*', inTime('factor'), call('*', depth, call('sqrt', depth)));
}
