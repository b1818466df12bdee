// A fluid as the implicit methods see it. A cell's state is its values: density, velocity, pressure, vorticity, tracers.

import type * as z from 'zod';
import { numeric, vectorQuantity } from '../../data/schema.ts';
import { InputError } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { atAllSettings } from '../../formula/dials.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Context, Field, Model } from '../equation.ts';
import { type Input, newScope } from '../inputs.ts';

/** The places in a state. */
export const [DENSITY, VELOCITY, PRESSURE, VORTICITY, FIRST_TRACER] = [0, 1, 3, 4, 5];

export interface Flow {
  /** By boundary edge: one of the kinds of boundaries.ts. */
  kinds: Uint8Array;
  tracers: readonly string[];
  /** The initial velocity, which is wanted on edges. */
  velocity: Expression[];
  gas?: Gas;
}

/** The pressure depends on one amount: the density or, with heat, itself. */
export interface Gas {
  hasHeat: boolean;
  maxDensity: number;
}

export const flowKeys = {
  force: vectorQuantity.optional().describe('The force on a unit of mass, such as [0, -9.81].'),
  drag: numeric.optional().describe('Adds a force of this times the velocity, against it.'),
};

export type FlowOptions = z.infer<z.ZodObject<typeof flowKeys>> & { viscosity?: number | string };

/** A coefficient that a slider may change. */
function coefficient({ formulas }: Context, source: number | string | undefined, where: string): Input {
  const expression = formulas.expression(source ?? 0, where, {}, true);
  const valueAt = evaluator(expression);
  atAllSettings(expression, () => {
    const value = valueAt(newScope());
    if (value >= 0 && Number.isFinite(value)) return true;
    throw new InputError(`${where}: this must be zero or above, not ${value}.`);
  });
  return { expression };
}

/** The inputs that every flow has. */
export function flowInputs(options: FlowOptions, context: Context): Record<string, Input> {
  const where = 'equation.force';
  const force = options.force ? context.formulas.vector(options.force, where) : [constant(0), constant(0)];
  return {
    viscosity: coefficient(context, options.viscosity, 'equation.viscosity'),
    drag: coefficient(context, options.drag, 'equation.drag'),
    forceX: { on: 'cells', expression: force[0], where },
    forceY: { on: 'cells', expression: force[1], where },
  };
}

export const vorticity: Field = {
  name: 'vorticity',
  label: 'vorticity',
  of: (v) => v[VORTICITY],
  wgsl: 'v[VORTICITY]',
  derived: true,
};

type OwnParts = Pick<Model, 'fields' | 'inputs' | 'initialState' | 'checkInitial' | 'unpainted'>;

/** `first` names what the density's place holds. Only that and the tracers are balanced within a step. */
export function flowModel(
  { initial }: Context,
  flow: Omit<Flow, 'velocity'>,
  { first, density, pressure }: { first: string; density: number; pressure: number },
  own: OwnParts,
): Model {
  const unbudgeted = ['vx', 'vy', 'p', 'vorticity'];
  const conserved = [first, ...unbudgeted, ...flow.tracers];
  return {
    ...own,
    flow: { ...flow, velocity: [initial.vx ?? constant(0), initial.vy ?? constant(0)] },
    conserved,
    unbudgeted,
    background: conserved.map((_, place) =>
      place === DENSITY ? density : place === PRESSURE ? pressure : 0,
    ),
    valueCount: conserved.length,
    steady: false,
    hasSource: false,
    shaders: [],
    physics: {
      toValues: (_cell, state, values) => values.set(state),
      ghosts: {},
      edgeFlux() {
        throw new Error('A staggered method takes no flux between cells from its model.');
      },
    },
  };
}
