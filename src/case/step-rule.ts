import { integrators, ONE_STAGE, type Stage, type Stepping } from '../engine/stepping.ts';
import { LATER } from '../equations/advection/flow.ts';
import { type Context, isScalar } from '../equations/equation.ts';
import { InputError } from '../errors.ts';
import { dependsOn } from '../formula/algebra.ts';
import type { Problem } from '../methods/backend.ts';
import type { Scheme } from '../methods/muscl/schemes/scheme.ts';
import { outflowBound, stepFactors } from '../methods/muscl/step-factors.ts';
import { hasFixedWeights } from '../methods/swept/cubic-table.ts';
import { outflowShare, spareLevels } from '../methods/swept/groups.ts';
import { chooseHalvings, spreadOfRates } from '../methods/swept/level-count.ts';
import { IMPLICIT_SCHEMES, isImplicit } from './method.ts';
import type { Case } from './schema.ts';

const DEFAULT_CFL = 0.9;
/** Above this, so little stays in a cell that the limiter clips smooth waves, and the cubic's error grows tenfold. */
const TYPICAL_CUBIC_CFL = 0.62;
/** Formulas in t need resolving even while nothing moves. */
const FEWEST_UNSTEADY_STEPS = 100;
/**
 * A group of cells that meets a faster wave halves its next substep, so a system may overshoot the limit for one. Less
 * has many steps refused at wet and dry fronts. A scalar is allowed nothing, since its bounds rest on the limit.
 */
const SUBSTEP_EXCESS = 1.5;

export interface StepRule {
  stepping: Stepping;
  /** Where speeds are steady: the cell that allows the shortest step. */
  limitingCell?: number;
}

/** The name of a case's scheme. One that names an integrator needs a scheme that takes one. */
export function schemeOf(spec: Case): string {
  const { scheme, version = 1, time } = spec;
  if (isImplicit(spec)) return scheme ?? IMPLICIT_SCHEMES[0];
  return scheme ?? (version > 1 && !time.integrator ? 'swept' : 'bounded');
}

export function stagesOf(
  { name, sweptDegree }: Scheme,
  { integrator, localSteps, dt }: Case['time'],
): readonly Stage[] {
  if (sweptDegree && integrator)
    throw new InputError(
      `time.integrator: the scheme ${name} takes one stage a step. Remove this key, or set "scheme" to "bounded".`,
    );
  if (localSteps && !sweptDegree)
    throw new InputError(
      `time.localSteps: with the scheme ${name}, all cells take one step. Remove this key, or set "scheme" to "swept".`,
    );
  if (localSteps && dt !== undefined)
    throw new InputError('time.localSteps: "dt" gives all cells one step. Remove one of the two keys.');
  return sweptDegree ? ONE_STAGE : integrators[integrator ?? 'ssp-rk3'];
}

export function chooseStepping(
  problem: Omit<Problem, 'stepping'>,
  time: Case['time'],
  initialState: Float64Array,
  /** Between the times that the run lands on. A scheme with weights for one step has it divided evenly. */
  shortestGap: number,
  { formulas, note, end }: Context,
): StepRule {
  const { model, scheme } = problem;
  // An unsteady flow may start from rest. Frames of data are held for the start alone.
  const times = model.steady || formulas.hasFrames ? [0] : [0, LATER * end];
  const cfl = formulas.positive(time.cfl ?? usualCourant(problem, initialState, times), 'time.cfl');
  const unsteady = Object.values(model.inputs)
    .flat()
    .some(({ expression }) => dependsOn(expression, 'time'));
  const stepping: Stepping = {
    stages: stagesOf(scheme, time),
    adaptive: time.dt === undefined && !model.steady,
    cfl,
    tolerance: Math.max(1, cfl / DEFAULT_CFL),
    longest: unsteady && end > 0 ? end / FEWEST_UNSTEADY_STEPS : 1e30,
    // Systems have no maximum principle for the factor to protect.
    usesStepFactor: scheme.stepFactor !== undefined && isScalar(model),
    levels: 1,
  };
  const rates = model.steady ? steadyRates(problem, stepping) : undefined;
  const cell = rates?.reduce((worst, rate, index) => (rate > rates[worst] ? index : worst), 0) ?? 0;
  const steady = rates && { rate: rates[cell], cell };
  if (time.integrator === 'euler' && growsUnderEuler(problem)) {
    note(
      `With the integrator "euler", the scheme ${scheme.name} makes smooth waves grow, however short the step. ` +
        'Use "ssp-rk2" or "ssp-rk3", or the scheme first-order.',
    );
  }
  const isLocal = scheme.sweptDegree !== undefined && time.dt === undefined && time.localSteps !== false;
  const halvings = isLocal
    ? chooseHalvings(problem, initialState, end, {
        times,
        isAskedFor: time.localSteps === true,
      })
    : 0;
  if (halvings > 0) {
    stepping.levels += halvings + spareLevels(stepping.adaptive);
    stepping.tolerance *= 2 ** spareLevels(stepping.adaptive) * (isScalar(model) ? 1 : SUBSTEP_EXCESS);
  }
  if (time.dt !== undefined) stepping.longest = formulas.positive(time.dt, 'time.dt');
  else if (steady) stepping.longest = Math.min(stepping.longest, (2 ** halvings * cfl) / steady.rate);
  if (time.dt === undefined && hasFixedWeights({ model, scheme, stepping }) && shortestGap > 0)
    stepping.longest = shortestGap / Math.ceil(shortestGap / stepping.longest);
  const courant = steady ? (stepping.longest * steady.rate) / 2 ** halvings : time.dt === undefined ? cfl : 0;
  if (courant > 1 + 1e-9) {
    note(
      `The step is ${courant.toPrecision(3)} times the longest safe one, so bounds may be lost or the run may blow up.`,
    );
  }
  return { stepping, limitingCell: steady?.cell };
}

/** The largest for any cell. Where most cells would come close to it, `swept-cubic` gets less. */
function usualCourant(problem: Omit<Problem, 'stepping'>, state: Float64Array, times: number[]): number {
  if (problem.scheme.sweptDegree !== 3) return DEFAULT_CFL;
  const { typical, fastest } = spreadOfRates(problem, state, times);
  return typical > 0 ? Math.min(DEFAULT_CFL, (TYPICAL_CUBIC_CFL * fastest) / typical) : DEFAULT_CFL;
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
      outflowBound(mesh, cell, speeds, scheme.sweptDegree ? outflowShare(model) : factorOf?.(cell)) / area +
      (physics.source?.(cell, 0, values, ignored) ?? 0)
    );
  });
}
