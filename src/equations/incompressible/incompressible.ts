// The Navier–Stokes equations of a fluid whose density is 1, so that its viscosity and its pressure are kinematic.
import * as z from 'zod';
import { keyed, numeric } from '../../data/schema.ts';
import { constant } from '../../formula/algebra.ts';
import { nearestToZero } from '../background.ts';
import { type Context, type Equation, type Field, plainField } from '../equation.ts';
import { FREE, flowBoundaries } from '../flow/boundaries.ts';
import {
  FIRST_TRACER,
  flowInputs,
  flowKeys,
  flowModel,
  PRESSURE,
  VELOCITY,
  vorticity,
} from '../flow/flow.ts';
import { composed, liveSampler } from '../inputs.ts';
import { checkNames, zeroByDefault } from '../tracers.ts';

const schema = keyed({
  type: z.literal('incompressible'),
  viscosity: numeric.describe('The kinematic viscosity.'),
  ...flowKeys,
  tracers: z.array(z.string()).optional().describe('The names of several tracers, in place of c.'),
});

const FLOW_KEYS = ['vx', 'vy', 'p'];

function keysWith(tracers: readonly string[]): Pick<Equation, 'initial' | 'boundaries'> {
  const keys = [...FLOW_KEYS, ...tracers];
  return { initial: zeroByDefault(keys), boundaries: { open: keys, wall: ['vx', 'vy'], slip: [] } };
}

const speed = (v: Float64Array): number => Math.hypot(v[VELOCITY], v[VELOCITY + 1]);

function flowFields(background: number): Field[] {
  const pressure = plainField('p', PRESSURE, background);
  return [
    { name: 'speed', label: 'speed', of: speed, wgsl: 'length(velocityOf(v))', derived: true },
    { ...plainField('vx', VELOCITY), label: 'x velocity', scale: speed },
    { ...plainField('vy', VELOCITY + 1), label: 'y velocity', scale: speed },
    { ...pressure, label: 'pressure', scale: (v) => Math.abs(v[PRESSURE] - background) + speed(v) ** 2 },
    vorticity,
  ];
}

/** Pressures may be given as absolute ones, which f32 could not hold beside their differences. */
function backgroundPressure({ mesh, conditions }: Context, kinds: Uint8Array): number {
  const given = liveSampler(mesh, conditions.given('p'));
  const pressures = [...kinds.keys()].filter((edge) => kinds[edge] === FREE).map((edge) => given(edge, 0));
  if (pressures.length === 0) return 0;
  return nearestToZero([
    pressures.reduce((a, b) => Math.min(a, b)),
    pressures.reduce((a, b) => Math.max(a, b)),
  ]);
}

export const incompressible: Equation<typeof schema> = {
  type: 'incompressible',
  description: 'viscous flow of a liquid, or of a gas far below the speed of sound, with tracers',
  schema,
  methods: ['projection'],
  ...keysWith(['c']),
  keysFor({ tracers }) {
    if (!tracers) return {};
    checkNames(
      tracers,
      'equation.tracers',
      [...FLOW_KEYS, 'speed', 'vorticity', 'volume', 'forces'],
      FIRST_TRACER,
    );
    return keysWith(tracers);
  },
  define(options, context) {
    const { conditions, initial } = context;
    const { tracers = ['c'] } = options;
    const inputs = flowInputs(options, context);
    const { kinds, inputs: velocities } = flowBoundaries(context, 'p', inputs.viscosity);
    const pressure = backgroundPressure(context, kinds);
    const outerPressure = composed(conditions.given('p', pressure).expression, constant(-pressure));
    const carried = tracers.map((name, i) => plainField(name, FIRST_TRACER + i));
    const isDyed = tracers.some((name) => initial[name] ?? conditions.all.some(({ values }) => values[name]));
    return flowModel(
      context,
      { kinds, tracers },
      { first: 'volume', density: 1, pressure },
      {
        // The first field is the one that is shown.
        fields: isDyed ? [...carried, ...flowFields(pressure)] : [...flowFields(pressure), ...carried],
        unpainted: ['p'],
        inputs: {
          ...inputs,
          ...velocities,
          outerPressure: { on: 'edges', expression: outerPressure },
          givenTracer: tracers.map((name) => conditions.given(name)),
        },
        initialState([vx, vy, p, ...amounts], _cell, state) {
          state.set([1, vx, vy, p, 0, ...amounts]);
        },
      },
    );
  },
};
