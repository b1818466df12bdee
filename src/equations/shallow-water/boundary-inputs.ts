// From a case's boundary conditions to the numbers that ghosts read, by boundary edge.
import { InputError } from '../../errors.ts';
import { call, constant, dependsOn } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { cellOf, mirrorDistance, sideLength } from '../../mesh/sides.ts';
import { relocated } from '../advection/relocate.ts';
import { type Condition, edgesOf, onlyWhere } from '../conditions.ts';
import type { Context } from '../equation.ts';
import { bySite, type Input, liveSampler, moveToSite, tabulated } from '../inputs.ts';
import { type Strip, shareDischarge } from './discharge.ts';
import type { InitialSurface } from './surface.ts';
import type { Terrain } from './terrain.ts';
import type { Water } from './values.ts';

export function boundaryInputs(
  context: Context,
  { gravity, tracers }: Water,
  terrain: Terrain,
  surface: InitialSurface,
  roughness: Expression,
): Record<string, Input> {
  const { mesh, conditions } = context;
  const sideOf = (edge: number): number => mesh.boundarySides[edge];
  for (const condition of conditions.all) check(condition, context, tracers);
  const gives = (edge: number, ...keys: string[]): boolean =>
    keys.some((key) => conditions.at(edge).values[key]);
  const flag = (holds: (edge: number) => boolean): Input => tabulated('edges', (edge) => Number(holds(edge)));
  const stripAt = (edge: number): Strip => ({
    length: sideLength(mesh, sideOf(edge)),
    bed: terrain.inside(edge),
    initialDepth: surface.depths[cellOf(mesh, sideOf(edge))],
  });
  return {
    givenDeepening: byCondition(context, 'h', (h, [first]) =>
      above(context, h, first, (depth, edge) => depth - stripAt(edge).initialDepth),
    ),
    givenVx: conditions.given('vx'),
    givenVy: conditions.given('vy'),
    isWall: flag((edge) => conditions.at(edge).type === 'wall'),
    givesDischarge: flag((edge) => conditions.at(edge).type === 'discharge'),
    givenLevel: byCondition(context, 'level', (level, [first]) =>
      above(context, level, first, (height, edge) => surface.riseTo(height, cellOf(mesh, sideOf(edge)))),
    ),
    givesDepth: flag((edge) => gives(edge, 'h', 'level')),
    givesLevel: flag((edge) => gives(edge, 'level')),
    isRationed: flag((edge) => terrain.isUneven(edge) && !gives(edge, 'h', 'level', 'vx', 'vy')),
    initialDepth: tabulated('edges', (edge) => stripAt(edge).initialDepth),
    inflow: byCondition(context, 'discharge', (total, edges) =>
      shareDischarge(new Map(edges.map((edge) => [edge, stripAt(edge)])), total, gravity),
    ),
    sill: tabulated('edges', (edge) => terrain.sill(edge)),
    bedBeyond: tabulated('edges', (edge) => terrain.beyond[edge]),
    lossBeyond: {
      on: 'edges',
      expression: call(
        '*',
        call(
          '/',
          relocated(
            roughness,
            (scope) => void moveToSite(mesh, 'cells', cellOf(mesh, sideOf(scope.site)), scope),
          ),
          constant(gravity),
        ),
        bySite((edge) => mirrorDistance(mesh, sideOf(edge))),
      ),
    },
  };
}

/** An input made from the value of `key` in each condition that has one; zero elsewhere. */
function byCondition(
  { conditions }: Context,
  key: string,
  make: (value: Expression, edges: number[]) => Expression,
): Input {
  let expression = constant(0);
  for (const condition of conditions.all) {
    const value = condition.values[key];
    if (!value) continue;
    const applies = bySite((edge) => Number(conditions.at(edge) === condition));
    expression = call('?:', applies, make(onlyWhere(applies, value), edgesOf(condition)), expression);
  }
  return { on: 'edges', expression };
}

/**
 * A height above something that differs from edge to edge; `riseTo` gives that for a fixed height. One that
 * varies in time is split at its first value, so that f32 sees neither that nor the datum.
 */
function above(
  { mesh }: Context,
  height: Expression,
  firstEdge: number,
  riseTo: (height: number, edge: number) => number,
): Expression {
  const value = liveSampler(mesh, { on: 'edges', expression: height });
  if (!dependsOn(height, 'time') && !dependsOn(height, 'space'))
    return bySite((edge) => riseTo(value(edge, 0), edge));
  const first = value(firstEdge, 0);
  const rest = bySite((edge) => riseTo(first, edge));
  if (dependsOn(height, 'space')) return call('+', call('-', height, constant(first)), rest);
  const at = evaluator(height);
  return call('+', { kind: 'data', varies: 'time', at: (scope) => at(scope) - first }, rest);
}

function check(condition: Condition, { mesh, note }: Context, tracers: readonly string[]): void {
  const { key, type, values } = condition;
  const where = `boundaries.${key}`;
  if ((type === 'level' || type === 'discharge') && !values[type])
    throw new InputError(`${where}: a boundary of type "${type}" needs "${type}". Add it.`);
  if (values.h && values.level) throw new InputError(`${where}: give "h" or "level", not both.`);
  if (values.discharge && dependsOn(values.discharge, 'space')) {
    throw new InputError(
      `${where}.discharge: this is the volume per time through the whole boundary, so it may vary with t but not with x or y.`,
    );
  }
  const depth = values.h && liveSampler(mesh, { on: 'edges', expression: values.h });
  if (depth && edgesOf(condition).some((edge) => depth(edge, 0) < 0))
    throw new InputError(`${where}.h: a depth cannot be negative. Use max(0, ...), or give "level".`);
  const missing = tracers.find((name) => !values[name]);
  if (missing && (type === 'level' || type === 'discharge'))
    note(
      `Boundary "${key}" gives no "${missing}", so water that enters there takes the tracer of the cell it enters.`,
    );
}
