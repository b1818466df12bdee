// What the kernels of the staggered methods and their reference both work from.
import { SINGLE } from '../../engine/method.ts';
import type { Flow } from '../../equations/flow/flow.ts';
import type { Fault } from '../backend.ts';
import type { Diamonds, PressureGrid } from './diamonds.ts';

export interface SolverLimits {
  /** Of each solve, as a share of the flow's speed. */
  tolerance: number;
  /** The most that any one linear solve may take. */
  iterations: number;
}

export interface Staggering extends SolverLimits, PressureGrid {
  flow: Flow;
  diamonds: Diamonds;
  couplings: Float64Array;
  /** Whether no edge holds the pressure. */
  isClosed: boolean;
  /** The largest weight of the downwind value on a dual face: a half, or zero for upwinding. */
  mostDownwind: number;
  /** Means at the start, which set the units of the linear systems. */
  usualDensity: number;
  usualAmount: number;
}

export const NUMBERS = {
  /** In an incompressible flow, kinks are damped by at least this many times its viscosity. */
  LEAST_DAMPING: 3,
  TRACER_COURANT: 0.9,
  MOST_SUBSTEPS: 2000,
  /** As a share of the usual density. */
  THINNEST: 1e-12,
  /** The least viscosity of a gas that is being compressed is this times ρ h² |div u|. */
  SHOCK_VISCOSITY: 1,
};

export const MOST_NEWTON_STEPS = 40;

const MORE = 'raise "iterations" or "tolerance" in "solver"';

/** A step reports one of these as the cell whose number is its place here plus the number of cells. */
export const FAULTS = {
  TRACER_FAULT: {
    cause: `the tracers would need over ${NUMBERS.MOST_SUBSTEPS} substeps`,
    advice: 'Shorten the step',
  },
  DENSITY_FAULT: {
    cause: 'the solve for the density did not converge',
    advice: `Shorten the step, or ${MORE}`,
  },
  NEWTON_FAULT: {
    cause: `the solve for the pressure did not converge in ${MOST_NEWTON_STEPS} steps of Newton's method`,
    advice: `Shorten the step, or ${MORE}`,
  },
  PRESSURE_FAULT: {
    cause: 'the solve for the pressure did not converge',
    advice: `Look for very thin cells with "trislope mesh", or ${MORE}`,
    isFinal: true,
  },
  VELOCITY_FAULT: {
    cause: 'the solve for the velocity did not converge',
    advice: `Shorten the step, or ${MORE}`,
  },
} satisfies Record<string, Fault>;

export function faultCell({ diamonds }: Staggering, fault: keyof typeof FAULTS): number {
  return diamonds.mesh.cellCount + Object.keys(FAULTS).indexOf(fault);
}

/** The parts of a run's auxiliary state, in order: the set of each, its size, and the numbers of an element. */
export function auxiliaryParts({ flow, diamonds }: Staggering): Record<string, [string, number, number]> {
  const { count, boundaryCount, mesh } = diamonds;
  return {
    velocities: ['edges', count, 2],
    outerPressures: ['boundaryEdges', boundaryCount, 1],
    ...(flow.gas
      ? { earlierDensities: ['cells', mesh.cellCount, 1] }
      : { accelerations: ['edges', count, 2], lastStep: [SINGLE, 1, 1] }),
  };
}

/** Views of those parts, by name. */
export function partsOf(staggering: Staggering, auxiliary: Float64Array): Record<string, Float64Array> {
  let end = 0;
  const views = Object.entries(auxiliaryParts(staggering)).map(([name, [, size, width]]) => {
    end += size * width;
    return [name, auxiliary.subarray(end - size * width, end)];
  });
  return Object.fromEntries(views);
}
