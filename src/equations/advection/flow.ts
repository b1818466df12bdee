// From a velocity or a stream function to the volume that leaves through each side per time.
import { call, constant, dependsOn, differentiate } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression, Scope } from '../../formula/expression.ts';
import { cellOf, leadingSide, nextSide, scaledNormal, sideLength } from '../../mesh/sides.ts';
import type { Context } from '../equation.ts';
import {
  bySite,
  type Input,
  liveSampler,
  newScope,
  notFinite,
  type Sampler,
  type SiteScope,
} from '../inputs.ts';
import { separate } from './separate.ts';

export type Motion = { velocity: [Expression, Expression] } | { streamFunction: Expression };

export interface Flow {
  steady: boolean;
  /** For shaders: `flow` by side, and `boundaryFlow` by boundary edge. */
  inputs: Record<string, Input>;
  /** In f64, straight from the case's formulas. */
  outward: Sampler;
}

export function defineFlow(motion: Motion, context: Context): Flow {
  const { mesh } = context;
  const parts = 'velocity' in motion ? motion.velocity : [motion.streamFunction];
  const steady = !parts.some((part) => dependsOn(part, 'time'));
  const direct = throughSides(motion, context);
  const table = tabulateFlow(direct, context, 'velocity' in motion ? 'velocity' : 'streamFunction');
  const expression = steady ? bySite((side) => table(0)[side]) : (separatedFlow(motion, context) ?? direct);
  const onEdges = relocated(expression, (scope, moved) => {
    moved.site = mesh.boundarySides[(scope as SiteScope).site];
  });
  const fixed = table(0);
  return {
    steady,
    inputs: { flow: { on: 'sides', expression }, boundaryFlow: { on: 'edges', expression: onEdges } },
    outward: steady ? (side) => fixed[side] : (side, t) => table(t)[side],
  };
}

/** The speed of the flow at each side's midpoint, times the side's length; zero at walls. */
export function sweepOf(motion: Motion, context: Context): Input {
  const [vx, vy] =
    'velocity' in motion
      ? motion.velocity
      : [differentiate(motion.streamFunction, 'y'), differentiate(motion.streamFunction, 'x')];
  const length = bySite((side) => (isWall(context, side) ? 0 : sideLength(context.mesh, side)));
  return { on: 'sides', expression: call('*', length, call('hypot', vx, vy)) };
}

export function isWall({ mesh, conditions }: Context, side: number): boolean {
  return mesh.twins[side] < 0 && conditions.at(~mesh.twins[side]).type === 'wall';
}

/** V(M) · n |S|, or the difference of ψ between the side's ends, whose sum round a cell is zero. */
export function throughSides(motion: Motion, context: Context, walls = true): Expression {
  const { mesh } = context;
  const isOpen = (side: number): boolean => !walls || !isWall(context, side);
  if ('velocity' in motion) {
    const normal = (axis: 0 | 1): Expression =>
      bySite((side) => (isOpen(side) ? scaledNormal(mesh, side, axis) : 0));
    const [vx, vy] = motion.velocity;
    return call('+', call('*', normal(0), vx), call('*', normal(1), vy));
  }
  const atEnd = (end: (side: number) => number): Expression =>
    relocated(motion.streamFunction, (scope, moved) => {
      const side = leadingSide(mesh, (scope as SiteScope).site);
      moved.x = mesh.points[2 * mesh.corners[end(side)]];
      moved.y = mesh.points[2 * mesh.corners[end(side)] + 1];
      moved.cell = cellOf(side);
    });
  const sign = bySite((side) => (!isOpen(side) ? 0 : leadingSide(mesh, side) === side ? 1 : -1));
  const difference = call(
    '-',
    atEnd(nextSide),
    atEnd((side) => side),
  );
  return call('*', sign, difference);
}

/**
 * Most unsteady flows are sums of steady ones with factors that depend on t. Each steady flow is then
 * tabulated in f64, which for a stream function avoids differences of nearly equal f32 numbers.
 */
function separatedFlow(motion: Motion, context: Context): Expression | undefined {
  const terms = separate('velocity' in motion ? motion.velocity : [motion.streamFunction]);
  return terms
    ?.map(({ inTime, inSpace: [first, second] }) => {
      const steady: Motion = 'velocity' in motion ? { velocity: [first, second] } : { streamFunction: first };
      const flow = liveSampler(context.mesh, { on: 'sides', expression: throughSides(steady, context) });
      return call(
        '*',
        inTime,
        bySite((side) => flow(side, 0)),
      );
    })
    .reduce((sum, term) => call('+', sum, term), constant(0));
}

/** The same expression with its spatial parts evaluated somewhere else. */
function relocated(expression: Expression, move: (scope: Scope, moved: SiteScope) => void): Expression {
  if (!dependsOn(expression, 'space')) return expression;
  if (expression.kind === 'call' && dependsOn(expression, 'time')) {
    return call(expression.name, ...expression.args.map((part) => relocated(part, move)));
  }
  const evaluate = evaluator(expression);
  const moved = newScope();
  return {
    kind: 'data',
    varies: 'space',
    at(scope) {
      moved.x = scope.x;
      moved.y = scope.y;
      moved.cell = scope.cell;
      move(scope, moved);
      return evaluate(moved);
    },
  };
}

/** The flow through every side at one time; the latest table is kept. */
function tabulateFlow(expression: Expression, { mesh }: Context, key: string): (t: number) => Float64Array {
  const flow = liveSampler(mesh, { on: 'sides', expression });
  const table = new Float64Array(3 * mesh.cellCount);
  let tabulatedAt = Number.NaN;
  return (t) => {
    if (t === tabulatedAt) return table;
    tabulatedAt = t;
    for (let side = 0; side < table.length; side++) {
      const leading = leadingSide(mesh, side);
      table[side] = leading === side ? flow(side, t) : -table[leading];
      if (t === 0 && !Number.isFinite(table[side])) {
        const corner = 2 * mesh.corners[side];
        throw notFinite(`equation.${key}`, table[side], mesh.points[corner], mesh.points[corner + 1]);
      }
    }
    return table;
  };
}
