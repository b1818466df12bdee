// Which method solves a case, and what the implicit ones make of its keys.
import { IMPLICIT, type Stepping } from '../engine/stepping.ts';
import type { Context, Equation } from '../equations/equation.ts';
import { InputError, suggest } from '../errors.ts';
import type { Discretisation, Problem } from '../methods/backend.ts';
import type { Case } from './schema.ts';

export const METHODS: Record<string, string> = {
  muscl: 'explicit, with all unknowns in cells',
  projection: 'implicit, with velocities on edges',
  'pressure-correction': 'implicit, with velocities on edges and a step that ignores the speed of sound',
};

/** How the implicit methods may convect momentum, the default first. */
export const IMPLICIT_SCHEMES = ['algebraic', 'first-order'];

/** The keys of `time` that only the explicit method takes. */
const EXPLICIT_KEYS = ['integrator', 'localSteps'] as const;

const SOLVER = { tolerance: 1e-6, iterations: 1000 };
/** A flow from rest has no speed to set its first steps. */
const FEWEST_STEPS = 100;

export const methodsOf = ({ methods }: Pick<Equation, 'methods'>): readonly string[] => methods ?? ['muscl'];

export const isImplicit = ({ method = 'muscl', equation }: Case): boolean =>
  method !== 'muscl' || equation.type === 'incompressible';

/** The case's method, once its other keys are found to suit that. */
export function methodOf(spec: Case, equation: Pick<Equation, 'type' | 'methods'>): string {
  const methods = methodsOf(equation);
  const { method = methods[0], scheme, time, solver } = spec;
  if (!methods.includes(method)) {
    const problem = Object.hasOwn(METHODS, method)
      ? `"${method}" does not solve ${equation.type}`
      : `there is no method "${method}"`;
    throw new InputError(`method: ${problem}. ${suggest(method, methods)}`);
  }
  if (method === 'muscl') {
    if (solver) throw new InputError('solver: the method muscl solves no linear systems. Remove this key.');
    return method;
  }
  const stray = EXPLICIT_KEYS.find((key) => time[key] !== undefined);
  if (stray)
    throw new InputError(`time.${stray}: the method ${method} has its own way of stepping. Remove this key.`);
  if (scheme !== undefined && !IMPLICIT_SCHEMES.includes(scheme))
    throw new InputError(
      `scheme: "${scheme}" does not suit the method ${method}. These do: ${IMPLICIT_SCHEMES.join(', ')}.`,
    );
  return method;
}

/** Nothing but accuracy limits the step, so it follows the flow's speed loosely. */
export function implicitStepping(time: Case['time'], { formulas, end, method }: Context): Stepping {
  const cfl = formulas.positive(time.cfl ?? (method === 'projection' ? 2 : 1), 'time.cfl');
  const automatic = end > 0 ? end / FEWEST_STEPS : 1e30;
  return {
    stages: IMPLICIT,
    adaptive: time.dt === undefined,
    cfl,
    tolerance: 2 * cfl,
    longest: time.dt === undefined ? automatic : formulas.positive(time.dt, 'time.dt'),
    usesStepFactor: false,
    levels: 1,
    // The pressure of a very short step would be mostly rounding.
    stretch: 1 / 4,
  };
}

/** `sampled` is the initial state as the case gives it. */
export async function implicitMethod(
  { solver = {} }: Case,
  problem: Pick<Problem, 'mesh' | 'model' | 'scheme'>,
  sampled: Float64Array,
  { formulas, method }: Context,
): Promise<Discretisation> {
  const tolerance = formulas.positive(solver.tolerance ?? SOLVER.tolerance, 'solver.tolerance');
  if (tolerance < 3e-7 || tolerance > 1e-2)
    throw new InputError(
      `solver.tolerance: this must lie between 3e-7, which f32 can just reach, and 0.01, not ${tolerance}.`,
    );
  const iterations = formulas.whole(solver.iterations ?? SOLVER.iterations, 'solver.iterations', 1);
  const { staggered } = await import('../methods/staggered/staggered.ts');
  return staggered(method, problem, { tolerance, iterations }, sampled);
}
