// ∂u/∂t + ∇·(V u) = ∇·(D ∇u) − k u + s
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import { shader } from '../../shaders.ts';
import { scalarBackground } from '../background.ts';
import { type Context, type Equation, type Ghost, type Physics, scalarField } from '../equation.ts';
import { type Sampler, sampler } from '../inputs.ts';
import { keyed, quantity, vectorQuantity } from '../schema.ts';
import { type Diffusion, defineDiffusion } from './diffusion.ts';
import { noteDivergence } from './divergence.ts';
import { defineFlow, type Motion, sweepOf } from './flow.ts';
import { decaysFar, defineSources, isZero, pointSource } from './sources.ts';

const schema = keyed({
  type: z.literal('advection'),
  velocity: vectorQuantity.optional().describe('The two components of the velocity.'),
  streamFunction: quantity.optional().describe('ψ, for the velocity (dψ/dy, −dψ/dx).'),
  diffusion: quantity.optional().describe('The diffusivity, in area per time.'),
  decay: quantity.optional().describe('The rate of first-order decay, per time.'),
  source: quantity.optional().describe('The amount added per area and time.'),
  pointSources: z.array(pointSource).optional(),
  form: z
    .enum(['conservative', 'advective'])
    .optional()
    .describe('Where the flow is not divergence-free: whether to keep the total of u, or its bounds.'),
  flux: z.enum(['upwind', 'lax-friedrichs']).optional(),
});

function readMotion(options: z.infer<typeof schema>, { formulas }: Context): Motion {
  const { velocity, streamFunction, diffusion } = options;
  if (streamFunction === undefined) {
    if (velocity) return { velocity: formulas.vector(velocity, 'equation.velocity') };
    if (diffusion !== undefined) return { velocity: [constant(0), constant(0)] };
  } else if (!velocity) {
    return { streamFunction: formulas.expression(streamFunction, 'equation.streamFunction') };
  }
  throw new InputError('equation: advection needs either "velocity" or "streamFunction", and not both.');
}

function upwind(outward: Sampler): Physics['edgeFlux'] {
  return (side, t, _centre, inner, outer, flux) => {
    const flow = outward(side, t);
    const leaving = (flow + Math.abs(flow)) / 2;
    flux[0] = leaving * inner[0] + (flow - leaving) * outer[0];
    return leaving;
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

/** The same physics with a second value on each side, the slope along its normal. */
function withDiffusion(physics: Physics, diffusion: Diffusion): Physics {
  const agreeing =
    (ghost: Ghost): Ghost =>
    (edge, inner, outer, t) => {
      ghost(edge, inner, outer, t);
      outer[1] = -inner[1];
    };
  return {
    ...physics,
    toValues(_cell, state, values) {
      values[0] = state[0];
      values[1] = 0;
    },
    ghosts: { open: agreeing(physics.ghosts.open), wall: agreeing(physics.ghosts.wall) },
    adjustFaces: diffusion.adjustFaces,
    edgeFlux(side, t, centre, inner, outer, flux) {
      const speed = physics.edgeFlux(side, t, centre, inner, outer, flux);
      flux[0] += diffusion.flux(side, t, inner, outer);
      return speed;
    },
  };
}

export const advection: Equation<typeof schema> = {
  type: 'advection',
  description: 'a quantity carried by a given flow, with diffusion, decay and sources',
  schema,
  initial: { u: {} },
  boundaries: { open: ['u'], wall: [] },
  define(options, context) {
    const { mesh, conditions, formulas } = context;
    const motion = readMotion(options, context);
    const flow = defineFlow(motion, context);
    const { outward } = flow;
    const advective = options.form === 'advective';
    if (!flow.divergenceFree) noteDivergence(motion, flow, advective, context);
    const sweep = options.flux === 'lax-friedrichs' ? sweepOf(motion, context) : undefined;
    const diffusivity = formulas.expression(options.diffusion ?? 0, 'equation.diffusion');
    const keepsConstants = advective || flow.divergenceFree;
    const background = scalarBackground(
      context,
      'u',
      !keepsConstants ? "the flow's divergence" : decaysFar(options, context) ? 'its decay' : undefined,
    );
    const diffusion = isZero(diffusivity)
      ? undefined
      : defineDiffusion(diffusivity, outward, background, context);
    const sources = defineSources(options, outward, diffusion?.rate, context);
    const givenU = conditions.given('u', background);
    const given = sampler(mesh, conditions.given('u'));
    const physics: Physics = {
      toValues(_cell, state, values) {
        values[0] = state[0];
      },
      ghosts: {
        open(edge, inner, outer, t) {
          outer[0] = outward(mesh.boundarySides[edge], t) < 0 ? given(edge, t, inner[0]) : inner[0];
        },
        wall: (_edge, inner, outer) => outer.set(inner),
      },
      edgeFlux: sweep ? laxFriedrichs(outward, sampler(mesh, sweep)) : upwind(outward),
      source: sources?.source,
    };
    const isSteadyUpwind = flow.steady && !sweep && !diffusion;
    const files = [
      isSteadyUpwind ? 'steady-upwind' : (options.flux ?? 'upwind'),
      'relative',
      'boundaries',
      diffusion ? 'diffusion' : 'no-diffusion',
    ];
    if (sources) files.push('sources');
    const switches = [
      `const ADVECTIVE = ${advective};`,
      `const KEEPS_CONSTANTS = ${keepsConstants};`,
      `const BACKGROUND = ${floatLiteral(background)};`,
    ].join('\n');
    return {
      conserved: ['u'],
      ...(diffusion && { valueCount: 2, reconstructed: 1 }),
      background: background ? [background] : undefined,
      fields: [scalarField('u', background)],
      steady: flow.steady && (sources?.steady ?? true),
      carriedByFlow: true,
      hasSource: sources !== undefined,
      ...(isSteadyUpwind && { staysUpwind: (side: number) => outward(side, 0) > 0 }),
      inputs: { ...flow.inputs, givenU, ...(sweep && { sweep }), ...diffusion?.inputs, ...sources?.inputs },
      shaders: [
        { name: '(advection)', text: switches },
        ...files.map((file) => shader(`equations/advection/${file}`)),
      ],
      initialState(initial, _cell, state) {
        state[0] = initial[0];
      },
      physics: diffusion ? withDiffusion(physics, diffusion) : physics,
    };
  },
};
