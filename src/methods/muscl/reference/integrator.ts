// What the reference's ways of taking a step have in common.
import type { Attempt, Step } from '../../../engine/stepping.ts';
import type { Model } from '../../../equations/equation.ts';
import type { Contents } from '../../backend.ts';

export type Solution = Omit<Contents, 'fine'>;

export interface Integrator {
  /** By cell: the inverse of the longest step that it allowed last. */
  readonly rates: Float64Array;
  /** Takes `solution` through a step. It comes in as a copy of `start`. */
  take(step: Step, solution: Solution, start: Solution): Attempt;
}

/** A state this large has blown up; the shaders draw the line at the same place. */
const WILD = 2 ** 99;

export function isSound({ physics }: Model, state: Float64Array): boolean {
  for (let i = 0; i < state.length; i++) if (!(Math.abs(state[i]) < WILD)) return false;
  return physics.isPhysical?.(state) ?? true;
}
