// ∂u/∂t + ∇·(V u) = ∇·(D ∇u) − k u + s
import * as z from 'zod';
import { keyed, quantity, vectorQuantity } from '../../data/schema.ts';
import { InputError } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import { shader } from '../../shaders.ts';
import { givenRange, scalarBackground } from '../background.ts';
import {
  type Context,
  type Equation,
  type Ghost,
  inOrder,
  type Physics,
  peakField,
  plainField,
} from '../equation.ts';
import { type Input, type Inputs, type Sampler, sampler, tabulated } from '../inputs.ts';
import { checkNames, zeroByDefault } from '../tracers.ts';
import { type Diffusion, defineDiffusion } from './diffusion.ts';
import { noteDivergence } from './divergence.ts';
import { defineFlow, type Motion, netOutflow, sweepOf, tiltOf } from './flow.ts';
import { meanAlongEdges } from './relocate.ts';
import { decaysFar, defineSources, isZero, type Tracer, terms } from './sources.ts';

const schema = keyed({
  type: z.literal('advection'),
  velocity: vectorQuantity.optional().describe('The two components of the velocity.'),
  streamFunction: quantity.optional().describe('ψ, for the velocity (dψ/dy, −dψ/dx).'),
  ...terms,
  tracers: z
    .union([z.array(z.string()), z.record(z.string(), keyed(terms))], {
      error: 'expected a list of names, or an object with the terms of each.',
    })
    .optional()
    .describe('The names of several quantities to carry, in place of u. Each may have terms of its own.'),
  form: z
    .enum(['conservative', 'advective'])
    .optional()
    .describe('Where the flow is not divergence-free: whether to keep the total of u, or its bounds.'),
  flux: z.enum(['upwind', 'lax-friedrichs']).optional(),
});

type Options = z.infer<typeof schema>;

function readTracers({ tracers = ['u'], ...shared }: Options): Tracer[] {
  const entries = Array.isArray(tracers)
    ? tracers.map((name) => [name, {}] as const)
    : Object.entries(tracers);
  checkNames(
    entries.map(([name]) => name),
    'equation.tracers',
  );
  return entries.map(([name, own]) => ({
    ...shared,
    ...own,
    name,
    where: (term) => (term in own ? `equation.tracers.${name}.${term}` : `equation.${term}`),
  }));
}

function readMotion({ velocity, streamFunction }: Options, tracers: Tracer[], { formulas }: Context): Motion {
  if (streamFunction === undefined) {
    if (velocity) return { velocity: formulas.vector(velocity, 'equation.velocity') };
    if (tracers.some(({ diffusion }) => diffusion !== undefined))
      return { velocity: [constant(0), constant(0)] };
  } else if (!velocity) {
    return { streamFunction: formulas.expression(streamFunction, 'equation.streamFunction') };
  }
  throw new InputError('equation: advection needs either "velocity" or "streamFunction", and not both.');
}

function upwind(outward: Sampler): Physics['edgeFlux'] {
  return (side, t, _centre, inner, outer, flux) => {
    const flow = outward(side, t);
    const leaving = (flow + Math.abs(flow)) / 2;
    for (let i = 0; i < flux.length; i++) flux[i] = leaving * inner[i] + (flow - leaving) * outer[i];
    return leaving;
  };
}

function laxFriedrichs(outward: Sampler, sweep: Sampler): Physics['edgeFlux'] {
  return (side, t, _centre, inner, outer, flux) => {
    const flow = outward(side, t);
    const lambda = Math.max(Math.abs(flow), sweep(side, t)) / 2;
    for (let i = 0; i < flux.length; i++)
      flux[i] = (flow * (inner[i] + outer[i])) / 2 - lambda * (outer[i] - inner[i]);
    return flow / 2 + lambda;
  };
}

/** The same physics with a second value for each tracer on each side, the slope along its normal. */
function withDiffusion(physics: Physics, diffusion: Diffusion, count: number): Physics {
  const agreeing =
    (ghost: Ghost): Ghost =>
    (edge, inner, outer, t) => {
      ghost(edge, inner, outer, t);
      for (let i = count; i < 2 * count; i++) outer[i] = -inner[i];
    };
  return {
    ...physics,
    toValues: (_cell, state, values) => values.fill(0).set(state),
    ghosts: { open: agreeing(physics.ghosts.open), wall: agreeing(physics.ghosts.wall) },
    adjustFaces: diffusion.adjustFaces,
    edgeFlux(side, t, centre, inner, outer, flux) {
      const speed = physics.edgeFlux(side, t, centre, inner, outer, flux);
      diffusion.addFlux(side, t, inner, outer, flux);
      return speed;
    },
  };
}

export const advection: Equation<typeof schema> = {
  type: 'advection',
  description: 'quantities carried by a given flow, with diffusion, decay and sources',
  schema,
  initial: { u: {} },
  boundaries: { open: ['u'], wall: [] },
  keysFor(options) {
    const names = readTracers(options).map(({ name }) => name);
    return options.tracers ? { initial: zeroByDefault(names), boundaries: { open: names, wall: [] } } : {};
  },
  define(options, context) {
    const { mesh, conditions, formulas } = context;
    const tracers = readTracers(options);
    const names = tracers.map(({ name }) => name);
    const motion = readMotion(options, tracers, context);
    const flow = defineFlow(motion, context);
    const { outward } = flow;
    const advective = options.form === 'advective';
    if (!flow.divergenceFree) noteDivergence(motion, flow, advective, context);
    const sweep = options.flux === 'lax-friedrichs' ? sweepOf(motion, context) : undefined;
    const keepsConstants = advective || flow.divergenceFree;
    const diffusing = tracers.map((tracer) => ({
      name: tracer.name,
      coefficient: formulas.expression(tracer.diffusion ?? 0, tracer.where('diffusion')),
      where: tracer.where('diffusion'),
      background: scalarBackground(
        context,
        tracer.name,
        !keepsConstants ? "the flow's divergence" : decaysFar(tracer, context) ? 'its decay' : undefined,
      ),
    }));
    const background = diffusing.map((tracer) => tracer.background);
    const diffuses = diffusing.some(({ coefficient }) => !isZero(coefficient));
    const diffusion = diffuses ? defineDiffusion(diffusing, outward, context) : undefined;
    const sources = defineSources(tracers, advective, outward, diffusion?.rates, context);
    const inflowOf = (name: string, less: number): Input =>
      context.sweptDegree === 3
        ? meanAlongEdges(mesh, conditions.given(name, less))
        : conditions.given(name, less);
    const givenU = names.map((name, i) => inflowOf(name, background[i]));
    const given = names.map((name) => sampler(mesh, inflowOf(name, 0)));
    const sweepAt = sweep && sampler(mesh, sweep);
    const physics: Physics = {
      toValues(_cell, state, values) {
        for (let i = 0; i < state.length; i++) values[i] = state[i];
      },
      ghosts: {
        open(edge, inner, outer, t) {
          const enters = outward(mesh.boundarySides[edge], t) < 0;
          for (let i = 0; i < given.length; i++) outer[i] = enters ? given[i](edge, t, inner[i]) : inner[i];
        },
        wall: (_edge, inner, outer) => outer.set(inner),
      },
      edgeFlux: sweepAt ? laxFriedrichs(outward, sweepAt) : upwind(outward),
      transportOf(cell, t, _seen, transport) {
        const { flows, outflows } = transport;
        for (let k = 0, side = flows.length * cell; k < flows.length; k++, side++) {
          flows[k] = outward(side, t);
          outflows[k] = (flows[k] + Math.max(Math.abs(flows[k]), sweepAt?.(side, t) ?? 0)) / 2;
        }
        transport.expansion = netOutflow(mesh, outward, cell, t) / mesh.areas[cell];
      },
      source: sources?.source,
    };
    const files = [
      options.flux ?? 'upwind',
      'relative',
      'boundaries',
      diffusion ? 'diffusion' : 'no-diffusion',
    ];
    if (sources) files.push('sources');
    const flowInputs: Inputs = { ...flow.inputs };
    if (context.sweptDegree && flow.steady && flow.divergenceFree && mesh.sidesPerCell === 3) {
      files.push('balanced-flow');
      flowInputs.firstFlows = [0, 1].map((k) => tabulated('cells', (cell) => outward(3 * cell + k, 0)));
      delete flowInputs.flow;
    }
    const switches = [
      `const ADVECTIVE = ${advective};`,
      `const KEEPS_CONSTANTS = ${keepsConstants};`,
      `const BACKGROUND = State(${background.map(floatLiteral).join(', ')});`,
    ].join('\n');
    const fields = names.map((name, i) => plainField(name, i, background[i]));
    return {
      conserved: names,
      valueCount: (diffusion ? 2 : 1) * names.length,
      reconstructed: names.length,
      valuesAreState: !diffusion,
      // Diffusion takes its boundary values from the case, and not from a ghost.
      variables: diffusion ? undefined : inOrder(names),
      background: background.some((value) => value !== 0) ? background : undefined,
      fields: [...fields, ...(context.makesMaps ? fields.map((field) => peakField(field)) : [])],
      steady: flow.steady && (sources?.steady ?? true),
      carriedByFlow: true,
      velocityIn: flow.velocityIn,
      isDonor: flow.steady && !sweep && !diffusion ? (side) => outward(side, 0) > 0 : undefined,
      hasSource: sources !== undefined,
      inputs: { ...flowInputs, givenU, ...(sweep && { sweep }), ...diffusion?.inputs, ...sources?.inputs },
      shaders: [
        { name: '(advection)', text: switches },
        ...files.map((file) => shader(`equations/advection/${file}`)),
      ],
      swept: {
        shaders: [shader('equations/advection/transport')],
        outflowShare: 1,
        ignoresCentre: true,
        expands: advective || !keepsConstants,
        needsOneStep: keepsConstants && !flow.isSeparable,
        flowTilt: () => tiltOf(motion, context),
        // Where frames of data keep the range unknown, it is empty and no peak is spared.
        dataRanges: () =>
          names.map((name) => givenRange(context, name, () => Number.POSITIVE_INFINITY) ?? [1e30, -1e30]),
      },
      initialState(initial, _cell, state) {
        for (let i = 0; i < state.length; i++) state[i] = initial[i];
      },
      physics: diffusion ? withDiffusion(physics, diffusion, names.length) : physics,
    };
  },
};
