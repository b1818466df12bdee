import type { Equation, Model } from '../equations/equation.ts';
import { newScope, notFinite } from '../equations/inputs.ts';
import { formatPoint, InputError } from '../errors.ts';
import { constant } from '../formula/algebra.ts';
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Scope } from '../formula/expression.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { nextSide, sidesOf, sideWeight } from '../mesh/sides.ts';
import type { Case } from './schema.ts';

type Sampling = NonNullable<Case['sampling']>;

/** Twelve points of equal weight: the three-point rule, exact for quadratics, on each quarter of a triangle. */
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
  const sampleTriangle = ([a, b, c]: Float64Array[], share: number): void => {
    for (const weights of AVERAGE) {
      scope.x = weights[0] * a[0] + weights[1] * b[0] + weights[2] * c[0];
      scope.y = weights[0] * a[1] + weights[1] * b[1] + weights[2] * c[1];
      visit(scope, share / AVERAGE.length);
    }
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    scope.cell = cell;
    if (sampling === 'centroid') {
      scope.x = centroids[2 * cell];
      scope.y = centroids[2 * cell + 1];
      visit(scope, 1);
      continue;
    }
    const vertex = (corner: number): Float64Array => points.subarray(2 * corners[corner]);
    if (mesh.sidesPerCell === 3)
      sampleTriangle(
        [0, 1, 2].map((k) => vertex(3 * cell + k)),
        1,
      );
    else {
      for (const side of sidesOf(mesh, cell))
        sampleTriangle(
          [vertex(side), vertex(nextSide(mesh, side)), centroids.subarray(2 * cell)],
          sideWeight(mesh, side) / 3,
        );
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
