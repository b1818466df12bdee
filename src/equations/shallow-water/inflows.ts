// Inner sources: a discharge that is spread over a place.
import * as z from 'zod';
import { numeric, point, quantity, shapes } from '../../data/schema.ts';
import { InputError, suggest } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Point } from '../../mesh/mesher/outline.ts';
import { overlapsOf } from '../../mesh/overlap.ts';
import type { Context } from '../equation.ts';
import { bySomeCells, chosenByState, type Input, newScope } from '../inputs.ts';

const KEYS = {
  at: point.optional(),
  radius: numeric.optional().describe('Without it, the water enters the cell that holds the point.'),
  within: shapes.optional().describe('A polygon, in place of "at" and "radius".'),
  discharge: quantity.describe('Volume per time, in t. A negative one draws water off.'),
};
/** Its other keys are the tracers' concentrations. */
export const inflowSchema = z.object({ ...KEYS, discharge: KEYS.discharge.optional() }).catchall(z.unknown());
type Inflow = z.infer<typeof inflowSchema>;

const CIRCLE_CORNERS = 64;

export interface Inflows {
  layers: number;
  /** By layer and cell: the number of its source, from 1, and its share of that one's discharge, per area. */
  inflowNumber: Input[];
  inflowShare: Input[];
  /** These take a source's number. */
  inflowDischarge: Input;
  inflowTracer: Input[];
}

export function defineInflows(given: Inflow[], tracers: readonly string[], context: Context): Inflows {
  const layers: Record<'numbers' | 'shares', Map<number, number>>[] = [];
  given.forEach((inflow, index) => {
    const where = `equation.sources[${index}]`;
    const valid = [...Object.keys(KEYS), ...tracers];
    const stray = Object.keys(inflow).find((key) => !valid.includes(key));
    if (stray !== undefined)
      throw new InputError(`${where}.${stray}: unknown key "${stray}". ${suggest(stray, valid)}`);
    if (inflow.discharge === undefined) throw new InputError(`${where}: "discharge" is missing. Add it.`);
    const areas = areasOf(inflow, where, context);
    const total = [...areas.values()].reduce((sum, area) => sum + area);
    const free = layers.find(({ numbers }) => ![...areas.keys()].some((cell) => numbers.has(cell)));
    const layer = free ?? { numbers: new Map(), shares: new Map() };
    if (!free) layers.push(layer);
    for (const [cell, area] of areas) {
      layer.numbers.set(cell, index + 1);
      layer.shares.set(cell, area / (total * context.mesh.areas[cell]));
    }
  });
  const inTime = (key: string): Input =>
    chosenByState([
      constant(0),
      ...given.map((inflow, index) =>
        checked(inflow[key] ?? 0, `equation.sources[${index}].${key}`, context),
      ),
    ]);
  // The shaders name these functions even where there is nothing for them to give.
  const byLayer = (key: 'numbers' | 'shares'): Input[] =>
    (layers.length > 0 ? layers.map((layer) => layer[key]) : [new Map()]).map((values) => ({
      on: 'cells',
      expression: bySomeCells(values),
    }));
  return {
    layers: layers.length,
    inflowNumber: byLayer('numbers'),
    inflowShare: byLayer('shares'),
    inflowDischarge: inTime('discharge'),
    inflowTracer: (tracers.length > 0 ? tracers : ['c']).map(inTime),
  };
}

function checked(given: unknown, where: string, { formulas }: Context): Expression {
  const { data, error } = quantity.safeParse(given);
  if (error)
    throw new InputError(
      `${where}: expected a number, a formula in quotes, or data such as { "file": "spill.csv" }.`,
    );
  const expression = formulas.expression(data, where, { t: 't' });
  const first = evaluator(expression)({ ...newScope(), t: 0 });
  if (!Number.isFinite(first))
    throw new InputError(`${where}: at t = 0 this is ${first}, not a finite number.`);
  return expression;
}

/** By cell: how much of the source's place lies in it. */
function areasOf(
  { at, radius, within }: Inflow,
  where: string,
  { mesh, formulas, locate }: Context,
): Map<number, number> {
  if ((at === undefined) === (within === undefined) || (within && radius !== undefined))
    throw new InputError(`${where}: give either "at", with or without "radius", or "within".`);
  const reach = formulas.number(radius ?? 0, `${where}.radius`);
  if (reach < 0) throw new InputError(`${where}.radius: this must be zero or more, not ${reach}.`);
  const [centre] = formulas.places(at ? [at] : [], () => `${where}.at`);
  const polygons = within
    ? formulas.shapes(within, `${where}.within`).map(({ paths }) => paths)
    : reach > 0
      ? [[circle(centre, reach)]]
      : [];
  const areas = new Map<number, number>();
  for (const rings of polygons)
    for (const [cell, area] of overlapsOf(mesh, rings)) areas.set(cell, (areas.get(cell) ?? 0) + area);
  if (areas.size > 0) return areas;
  if (at) return new Map([[locate(at, `${where}.at`), 1]]);
  throw new InputError(`${where}.within: this covers none of the mesh. Give a polygon that does.`);
}

function circle([x, y]: Point, radius: number): Point[] {
  return Array.from({ length: CIRCLE_CORNERS }, (_, k) => {
    const angle = (2 * Math.PI * k) / CIRCLE_CORNERS;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}
