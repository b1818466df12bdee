// The Euler equations with p = p(ρ). The state is (ρ, ρ vx, ρ vy); the values are (ρ, vx, vy).
import * as z from 'zod';
import { keyed, numeric } from '../../data/schema.ts';
import { InputError } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { dialsIn } from '../../formula/dials.ts';
import { shader } from '../../shaders.ts';
import { riseOf, shifted } from '../background.ts';
import type { Equation } from '../equation.ts';
import { flowKeys } from '../flow/flow.ts';
import { gasFlow } from '../flow/gas-flow.ts';
import { gasBackground } from '../gas/background.ts';
import { gasFields } from '../gas/fields.ts';
import { flattenKey } from '../gas/flatten.ts';
import { completeGas } from '../gas/gas.ts';
import { DENSITY } from '../gas/shares.ts';
import { barotropicLaw, KEYS } from './law.ts';
import { hll, keepInRange } from './physics.ts';

const schema = keyed({
  type: z.literal('barotropic'),
  pressure: numeric.describe('The pressure, as a formula in rho.'),
  maxDensity: numeric.optional().describe('The density at which the pressure grows without bound, if any.'),
  flatten: flattenKey,
  viscosity: numeric.optional().describe('The dynamic viscosity, for the method pressure-correction.'),
  ...flowKeys,
});

/** Thinner gas than this comes to rest, so that a vacuum has a velocity. */
const THINNEST = 1e-20;

export const barotropic: Equation<typeof schema> = {
  type: 'barotropic',
  description: 'compressible flow whose pressure depends on the density alone',
  schema,
  initial: { rho: {}, vx: { default: 0 }, vy: { default: 0 } },
  boundaries: { open: KEYS, wall: [] },
  methods: ['muscl', 'pressure-correction'],
  keysFor(options, method = 'muscl') {
    if (method !== 'muscl') return { boundaries: { open: KEYS, wall: ['vx', 'vy'], slip: [] } };
    const stray = (['viscosity', 'force', 'drag'] as const).find((key) => options[key] !== undefined);
    if (!stray) return {};
    throw new InputError(
      `equation.${stray}: the method muscl has no such term. Remove this key, or set "method" to "pressure-correction".`,
    );
  },
  define(options, context) {
    const { mesh, formulas, note } = context;
    const pressure = formulas.expression(options.pressure, 'equation.pressure', { rho: 'state' }, true);
    const maxDensity =
      options.maxDensity === undefined
        ? Number.POSITIVE_INFINITY
        : formulas.positive(options.maxDensity, 'equation.maxDensity');
    const law = barotropicLaw(pressure, maxDensity, note);
    // The pressure of a background would change with a slider.
    const ambient = dialsIn(pressure).length > 0 ? undefined : gasBackground(context, law);
    const density = ambient?.[0] ?? 0;
    const fields = gasFields(law, [
      { name: 'p', label: 'pressure', of: law.pressure, wgsl: 'pressureOf(v)', derived: true },
    ]);
    const inputs = {
      pressureRise: { expression: riseOf(pressure, density), takesState: true },
      stiffnessAt: { expression: shifted(law.stiffness, density), takesState: true },
    };
    if (context.method !== 'muscl') {
      const gamma = { expression: constant(1) };
      const gas = { law, ambient, hasHeat: false, maxDensity, fields, inputs: { ...inputs, gamma } };
      return gasFlow(options, context, gas);
    }
    return completeGas(context, law, {
      ambient,
      conserved: ['rho', 'momentumX', 'momentumY'],
      fields,
      inputs: { ...inputs, perMaxDensity: { expression: constant(1 / maxDensity) } },
      shaders: ['state', 'hll', 'open', 'bounds'].map((name) => shader(`equations/barotropic/${name}`)),
      flatten: options.flatten ?? true,
      findsSlowShocks: true,
      keepPhysical: (parts) => keepInRange(law, parts),
      prediction: {
        shader: shader('equations/barotropic/predict'),
        limits: {
          positive: [
            { field: 0, of: DENSITY, slope: 1 },
            { field: 0, of: law.room, slope: -1 / maxDensity },
          ],
          mostStirring: (centre) => law.soundSpeed(centre) ** 2,
        },
      },
      initialState([density, vx, vy], _cell, state) {
        state.set([density, density * vx, density * vy]);
      },
      physics: {
        toValues(_cell, state, values) {
          values[0] = state[0];
          values[1] = state[1] / Math.max(state[0], THINNEST);
          values[2] = state[2] / Math.max(state[0], THINNEST);
        },
        edgeFlux: hll(mesh, law),
        isPhysical: (state) => state[0] >= 0 && state[0] < maxDensity,
      },
    });
  },
};
