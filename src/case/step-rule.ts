import { integrators, type Stage, type Stepping } from '../engine/stepping.ts';
import { type Context, isScalar } from '../equations/equation.ts';
import { dependsOn } from '../formula/algebra.ts';
import type { Problem } from '../methods/backend.ts';
import { outflowBound, stepFactors } from '../methods/muscl/step-factors.ts';
import type { Case } from './schema.ts';

const DEFAULT_CFL = 0.9;
/** Formulas in t need resolving even while nothing moves. */
const FEWEST_UNSTEADY_STEPS = 100;

export interface StepRule {
  stepping: Stepping;
  /** Where speeds are steady: the cell that allows the shortest step. */
  limitingCell?: number;
}

export function stagesOf({ integrator = 'ssp-rk3' }: Case['time']): readonly Stage[] {
  return integrators[integrator];
}

export function chooseStepping(
  problem: Omit<Problem, 'stepping'>,
  time: Case['time'],
  end: number,
  { formulas, note }: Context,
): StepRule {
  const { model, scheme } = problem;
  const cfl = formulas.positive(time.cfl ?? DEFAULT_CFL, 'time.cfl');
  const unsteady = Object.values(model.inputs)
    .flat()
    .some(({ expression }) => dependsOn(expression, 'time'));
  const stepping: Stepping = {
    stages: stagesOf(time),
    adaptive: time.dt === undefined && !model.steady,
    cfl,
    tolerance: Math.max(1, cfl / DEFAULT_CFL),
    longest: unsteady && end > 0 ? end / FEWEST_UNSTEADY_STEPS : 1e30,
    // Systems have no maximum principle for the factor to protect.
    usesStepFactor: scheme.stepFactor !== undefined && isScalar(model),
  };
  const rates = model.steady ? steadyRates(problem, stepping) : undefined;
  const cell = rates?.reduce((worst, rate, index) => (rate > rates[worst] ? index : worst), 0) ?? 0;
  const steady = rates && { rate: rates[cell], cell };
  if (stepping.stages.length === 1 && growsUnderEuler(problem)) {
    note(
      `With the integrator "euler", the scheme ${scheme.name} makes smooth waves grow, however short the step. ` +
        'Use "ssp-rk2" or "ssp-rk3", or the scheme first-order.',
    );
  }
  if (time.dt !== undefined) stepping.longest = formulas.positive(time.dt, 'time.dt');
  else if (steady) stepping.longest = Math.min(stepping.longest, cfl / steady.rate);
  const courant = steady ? stepping.longest * steady.rate : time.dt === undefined ? cfl : 0;
  if (courant > 1 + 1e-9) {
    note(
      `The step is ${courant.toPrecision(3)} times the longest safe one, so bounds may be lost or the run may blow up.`,
    );
  }
  return { stepping, limitingCell: steady?.cell };
}

/** Forward Euler takes away diffusion, and a second-order scheme has none to spare. Only bounds can stop that. */
function growsUnderEuler({ model, scheme }: Pick<Problem, 'model' | 'scheme'>): boolean {
  return scheme.name !== 'first-order' && !(scheme.keepsBounds && isScalar(model));
}

/** By cell: the inverse of the longest safe step, for speeds that depend on neither the state nor the time. */
export function steadyRates(
  { mesh, model, scheme }: Omit<Problem, 'stepping'>,
  { usesStepFactor }: Stepping,
): Float64Array {
  const { physics } = model;
  const factorOf = usesStepFactor ? stepFactors(mesh, scheme) : undefined;
  const values = new Float64Array(model.valueCount);
  const ignored = new Float64Array(model.conserved.length);
  const speeds = new Float64Array(mesh.sidesPerCell);
  return mesh.areas.map((area, cell) => {
    for (let k = 0; k < speeds.length; k++)
      speeds[k] = physics.edgeFlux(speeds.length * cell + k, 0, values, values, values, ignored);
    return (
      outflowBound(mesh, cell, speeds, factorOf?.(cell)) / area +
      (physics.source?.(cell, 0, values, ignored) ?? 0)
    );
  });
}
