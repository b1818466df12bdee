// ∂u/∂t + ∇·(V u) = 0
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { shader } from '../../shaders.ts';
import { type Context, type Equation, type Physics, scalarField } from '../equation.ts';
import { type Sampler, sampler } from '../inputs.ts';
import { keyed, pairOf, quantity } from '../schema.ts';
import { defineFlow, type Motion, sweepOf } from './flow.ts';

const schema = keyed({
  type: z.literal('advection'),
  velocity: pairOf(quantity).optional().describe('The two components of the velocity.'),
  streamFunction: quantity.optional().describe('ψ, for the velocity (dψ/dy, −dψ/dx).'),
  flux: z.enum(['upwind', 'lax-friedrichs']).optional(),
});

function readMotion({ velocity, streamFunction }: z.infer<typeof schema>, { formulas }: Context): Motion {
  if (velocity && streamFunction === undefined) {
    const component = (axis: 0 | 1) => formulas.expression(velocity[axis], `equation.velocity[${axis}]`);
    return { velocity: [component(0), component(1)] };
  }
  if (streamFunction !== undefined && !velocity) {
    return { streamFunction: formulas.expression(streamFunction, 'equation.streamFunction') };
  }
  throw new InputError('equation: advection needs either "velocity" or "streamFunction", and not both.');
}

function upwind(outward: Sampler): Physics['edgeFlux'] {
  return (side, t, _centre, inner, outer, flux) => {
    const flow = outward(side, t);
    flux[0] = flow * (flow > 0 ? inner[0] : outer[0]);
    return Math.max(flow, 0);
  };
}

function laxFriedrichs(outward: Sampler, sweep: Sampler): Physics['edgeFlux'] {
  return (side, t, _centre, inner, outer, flux) => {
    const flow = outward(side, t);
    const lambda = Math.max(Math.abs(flow), sweep(side, t)) / 2;
    flux[0] = (flow * (inner[0] + outer[0])) / 2 - lambda * (outer[0] - inner[0]);
    return flow / 2 + lambda;
  };
}

export const advection: Equation<typeof schema> = {
  type: 'advection',
  description: 'a quantity carried by a given flow',
  schema,
  initial: { u: {} },
  boundaries: { open: ['u'], wall: [] },
  define(options, context) {
    const { mesh, conditions } = context;
    const motion = readMotion(options, context);
    const { steady, inputs, outward } = defineFlow(motion, context);
    const sweep = options.flux === 'lax-friedrichs' ? sweepOf(motion, context) : undefined;
    const givenU = conditions.given('u');
    const given = sampler(mesh, givenU);
    return {
      conserved: ['u'],
      fields: [scalarField('u')],
      steady,
      hasSource: false,
      inputs: { ...inputs, givenU, ...(sweep && { sweep }) },
      shaders: [shader(`advection/${options.flux ?? 'upwind'}`), shader('advection/boundaries')],
      initialState(initial, _cell, state) {
        state[0] = initial[0];
      },
      physics: {
        toValues(_cell, state, values) {
          values[0] = state[0];
        },
        ghosts: {
          open(edge, inner, outer, t) {
            outer[0] = outward(mesh.boundarySides[edge], t) < 0 ? given(edge, t, inner[0]) : inner[0];
          },
          wall: (_edge, inner, outer) => outer.set(inner),
        },
        outflow: outward,
        edgeFlux: sweep ? laxFriedrichs(outward, sampler(mesh, sweep)) : upwind(outward),
      },
    };
  },
};
