import type { Equation, Model } from '../equations/equation.ts';
import { newScope, notFinite } from '../equations/inputs.ts';
import { formatPoint, InputError } from '../errors.ts';
import { constant } from '../formula/algebra.ts';
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Scope } from '../formula/expression.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Case } from './schema.ts';

type Sampling = NonNullable<Case['sampling']>;

/** Twelve points of equal weight: the three-point rule, exact for quadratics, on each quarter of the cell. */
const AVERAGE = [
  [10, 1, 1],
  [7, 4, 1],
  [7, 1, 4],
  [2, 5, 5],
].flatMap((point) => [0, 1, 2].map((turn) => [0, 1, 2].map((k) => point[(k + turn) % 3] / 12)));

/** Calls `visit` at each sampling point of each cell, with the point's share of the cell. */
function sampleCells(
  mesh: Mesh,
  sampling: Sampling,
  t: number,
  visit: (scope: Scope, share: number) => void,
): void {
  const { points, corners, centroids } = mesh;
  const scope = newScope();
  scope.t = t;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    scope.cell = cell;
    if (sampling === 'centroid') {
      scope.x = centroids[2 * cell];
      scope.y = centroids[2 * cell + 1];
      visit(scope, 1);
      continue;
    }
    for (const weights of AVERAGE) {
      scope.x = 0;
      scope.y = 0;
      for (let k = 0; k < 3; k++) {
        scope.x += weights[k] * points[2 * corners[3 * cell + k]];
        scope.y += weights[k] * points[2 * corners[3 * cell + k] + 1];
      }
      visit(scope, 1 / AVERAGE.length);
    }
  }
}

export function sampleExpression(
  mesh: Mesh,
  sampling: Sampling,
  expression: Expression,
  t: number,
): Float64Array {
  const evaluate = evaluator(expression);
  const values = new Float64Array(mesh.cellCount);
  sampleCells(mesh, sampling, t, (scope, share) => {
    values[scope.cell] += share * evaluate(scope);
  });
  return values;
}

/** With averaging, it is the conserved quantities that are averaged. */
export function sampleInitialState(
  mesh: Mesh,
  sampling: Sampling,
  equation: Equation,
  model: Model,
  initial: Record<string, Expression | undefined>,
): Float64Array {
  const keys = Object.keys(equation.initial);
  const formulas = keys.map((key) => evaluator(initial[key] ?? constant(equation.initial[key].default ?? 0)));
  const isGiven = keys.map((key) => initial[key] !== undefined);
  const given = new Float64Array(keys.length);
  const width = model.conserved.length;
  const local = new Float64Array(width);
  const state = new Float64Array(mesh.cellCount * width);
  sampleCells(mesh, sampling, 0, (scope, share) => {
    for (let i = 0; i < keys.length; i++) {
      given[i] = formulas[i](scope);
      if (isGiven[i] && !(Math.abs(given[i]) < 1e29)) throw outOfRange(keys[i], given[i], scope);
    }
    const problem = model.checkInitial?.(given);
    if (problem) throw new InputError(`initial.${problem} It is not so at ${formatPoint(scope.x, scope.y)}.`);
    model.initialState(given, scope.cell, local);
    for (let i = 0; i < width; i++) state[scope.cell * width + i] += share * local[i];
  });
  return state;
}

function outOfRange(key: string, value: number, { x, y }: Scope): InputError {
  if (!Number.isFinite(value)) return notFinite(`initial.${key}`, value, x, y);
  return new InputError(
    `initial.${key}: ${value} at ${formatPoint(x, y)} is too large for f32 arithmetic. Choose larger units.`,
  );
}
