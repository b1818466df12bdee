// From a case's boundary conditions to the numbers that ghosts read, by boundary edge.
import { InputError } from '../../errors.ts';
import { call, constant, dependsOn } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { cellOf, sideLength } from '../../mesh/sides.ts';
import { type Condition, edgesOf } from '../conditions.ts';
import type { Context } from '../equation.ts';
import { bySite, type Input, liveSampler, tabulated } from '../inputs.ts';
import { type Strip, shareDischarge } from './discharge.ts';
import { mirrorDistance, type Terrain } from './terrain.ts';
import type { Water } from './values.ts';

export function boundaryInputs(
  context: Context,
  { gravity, hasTracer }: Water,
  terrain: Terrain,
  initialDepths: Float64Array,
  roughness: (cell: number) => number,
): Record<string, Input> {
  const { mesh, conditions } = context;
  const sideOf = (edge: number): number => mesh.boundarySides[edge];
  for (const condition of conditions.all) check(condition, context, hasTracer);
  const gives = (edge: number, ...keys: string[]): boolean =>
    keys.some((key) => conditions.at(edge).values[key]);
  const flag = (holds: (edge: number) => boolean): Input => tabulated('edges', (edge) => Number(holds(edge)));
  const stripAt = (edge: number): Strip => ({
    length: sideLength(mesh, sideOf(edge)),
    bed: terrain.inside(edge),
    initialDepth: initialDepths[cellOf(sideOf(edge))],
  });
  return {
    givenH: conditions.given('h'),
    givenVx: conditions.given('vx'),
    givenVy: conditions.given('vy'),
    givenC: conditions.given('c'),
    givenLevel: byCondition(context, 'level', (level, edges) => overBed(context, level, edges[0], terrain)),
    givesDepth: flag((edge) => gives(edge, 'h', 'level')),
    givesLevel: flag((edge) => gives(edge, 'level')),
    isRationed: flag((edge) => terrain.isUneven(edge) && !gives(edge, 'h', 'level', 'vx', 'vy')),
    initialDepth: tabulated('edges', (edge) => stripAt(edge).initialDepth),
    inflow: byCondition(context, 'discharge', (total, edges) =>
      shareDischarge(new Map(edges.map((edge) => [edge, stripAt(edge)])), total, gravity),
    ),
    sill: tabulated('edges', (edge) => terrain.sill(edge)),
    bedBeyond: tabulated('edges', (edge) => terrain.beyond[edge]),
    lossBeyond: tabulated(
      'edges',
      (edge) => (roughness(cellOf(sideOf(edge))) / gravity) * mirrorDistance(mesh, sideOf(edge)),
    ),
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
    expression = call('?:', applies, make(value, edgesOf(condition)), expression);
  }
  return { on: 'edges', expression };
}

/** A level less the bed. A level that varies in time is split at its first value, so that f32 sees neither. */
function overBed({ mesh }: Context, level: Expression, firstEdge: number, terrain: Terrain): Expression {
  const bed = bySite((edge) => terrain.inside(edge));
  if (dependsOn(level, 'space') || !dependsOn(level, 'time')) return call('-', level, bed);
  const first = liveSampler(mesh, { on: 'edges', expression: level })(firstEdge, 0);
  const at = evaluator(level);
  const change: Expression = { kind: 'data', varies: 'time', at: (scope) => at(scope) - first };
  return call('+', change, call('-', constant(first), bed));
}

function check(condition: Condition, { mesh, note }: Context, hasTracer: boolean): void {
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
  if (hasTracer && !values.c && (type === 'level' || type === 'discharge'))
    note(
      `Boundary "${key}" gives no "c", so water that enters there takes the tracer of the cell it enters.`,
    );
}
