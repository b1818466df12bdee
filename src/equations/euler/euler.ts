// The Euler equations of an ideal gas. The state is (ρ, ρ vx, ρ vy, E); the values are (ρ, vx, vy, p).
import * as z from 'zod';
import { keyed, numeric } from '../../data/schema.ts';
import { InputError } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { atAllSettings } from '../../formula/dials.ts';
import { evaluator } from '../../formula/evaluate.ts';
import { shader } from '../../shaders.ts';
import { givenRange } from '../background.ts';
import type { Context, Equation, Field } from '../equation.ts';
import { gasFlow } from '../flow/gas-flow.ts';
import { gasBackground } from '../gas/background.ts';
import { gasFields } from '../gas/fields.ts';
import { flattenKey } from '../gas/flatten.ts';
import { completeGas } from '../gas/gas.ts';
import type { GasLaw } from '../gas/law.ts';
import { newScope } from '../inputs.ts';
import { edgeFlux, FLUXES, fluxShaders } from './fluxes.ts';
import { keepGasPositive, limitsOf } from './positivity.ts';
import { hasReservoir, TOTALS, withReservoirs } from './reservoir.ts';

const schema = keyed({
  type: z.literal('euler'),
  gamma: numeric.optional().describe('The ratio of specific heats; 1.4 by default.'),
  gasConstant: numeric
    .optional()
    .describe('For temperatures at inlets; 287.05 by default, that of air in J/(kg K).'),
  flux: z
    .enum(FLUXES)
    .optional()
    .describe('The Riemann solver; by default "hybrid", or "hllc" in a case of version 1.'),
  flatten: flattenKey,
});

const KEYS = ['rho', 'vx', 'vy', 'p'];

/** Less internal energy than this fraction of the kinetic is lost when E is rounded to f32. */
const RESOLUTION = 2 ** -21;
/** Leaves a rarefaction room above the numbers that the kernels flush to zero. */
const SMALLEST_GIVEN = 1e-20;

function kineticEnergy(state: Float64Array): number {
  return (state[1] ** 2 + state[2] ** 2) / (2 * state[0]);
}

function idealGas(gamma: () => number): GasLaw {
  return {
    keys: KEYS,
    pressure: (v) => v[3],
    soundSpeed: (v) => Math.sqrt((gamma() * v[3]) / v[0]),
    check(key, value) {
      if ((key !== 'rho' && key !== 'p') || value >= SMALLEST_GIVEN) return undefined;
      return value > 0
        ? `this must be at least ${SMALLEST_GIVEN} for f32 arithmetic, so choose smaller units.`
        : 'this must be above zero; for a vacuum or a cold gas, give a small value.';
    },
  };
}

function fields(gamma: () => number, law: GasLaw): Field[] {
  return gasFields(law, [
    {
      name: 'p',
      label: 'pressure',
      of: (v) => v[3],
      wgsl: 'pressureOf(v)',
      // Pressure is what is left of the total energy, and carries its rounding.
      scale: (v) => v[3] + ((gamma() - 1) * v[0] * (v[1] ** 2 + v[2] ** 2)) / 2,
    },
    {
      name: 'e',
      label: 'internal energy',
      of: (v) => v[3] / ((gamma() - 1) * v[0]),
      wgsl: 'pressureOf(v) / ((gamma() - 1.0) * densityOf(v))',
      derived: true,
    },
  ]);
}

/** From this Mach number, or ratio of pressures, a shock can carbuncle. */
const STRONG = { mach: 2, pressureRatio: 20 };

function makesStrongShocks(context: Context, gamma: number): boolean {
  const [rho, vx, vy, p] = KEYS.map((key) => givenRange(context, key, () => Number.POSITIVE_INFINITY));
  if (!rho || !vx || !vy || !p) return false;
  const speed = Math.max(...[...vx, ...vy].map(Math.abs));
  return speed > STRONG.mach * Math.sqrt((gamma * p[1]) / rho[0]) || p[1] > STRONG.pressureRatio * p[0];
}

export const euler: Equation<typeof schema> = {
  type: 'euler',
  description: 'compressible flow of an ideal gas',
  schema,
  initial: { rho: {}, vx: { default: 0 }, vy: { default: 0 }, p: {} },
  boundaries: { open: [...KEYS, ...TOTALS], wall: [] },
  methods: ['muscl', 'pressure-correction'],
  keysFor: (_options, method = 'muscl') =>
    method === 'muscl' ? {} : { boundaries: { open: KEYS, wall: [], slip: [] } },
  define(options, context) {
    const { mesh, formulas, version, note } = context;
    const { gamma: ratio = 1.4, flux = version > 1 ? 'hybrid' : 'hllc', flatten = true } = options;
    const ofGamma = formulas.expression(ratio, 'equation.gamma', {}, !hasReservoir(context));
    const [gammaAt, scope] = [evaluator(ofGamma), newScope()];
    const gamma = (): number => gammaAt(scope);
    atAllSettings(ofGamma, () => {
      if (gamma() >= 1.0001) return true;
      throw new InputError(
        `equation.gamma: this must be at least 1.0001, not ${gamma()}. For an isothermal gas, use the "barotropic" equation.`,
      );
    });
    const law = idealGas(gamma);
    if (context.method !== 'muscl') {
      const inputs = {
        gamma: { expression: ofGamma },
        pressureRise: { expression: { kind: 'variable', name: 'state' }, takesState: true },
        stiffnessAt: { expression: constant(1), takesState: true },
      } as const;
      const gas = { law, ambient: gasBackground(context, law), fields: fields(gamma, law), inputs };
      return gasFlow({}, context, { ...gas, hasHeat: true, maxDensity: Number.POSITIVE_INFINITY });
    }
    if (flux === 'hllc' && makesStrongShocks(context, gamma())) {
      note(
        'This case may have strong shocks, which the flux "hllc" can break up (the carbuncle) or make noisy. ' +
          '"flux": "hybrid" keeps them whole and contacts sharp, and is the default with "version": 2.',
      );
    }
    let isWarned = false;
    // The energy of a background would change with gamma.
    const ambient = ofGamma.kind === 'number' ? gasBackground(context, law) : undefined;
    const inlet = hasReservoir(context) ? 'reservoir' : 'no-reservoir';
    const model = completeGas(context, law, {
      conserved: ['rho', 'momentumX', 'momentumY', 'energy'],
      fields: fields(gamma, law),
      inputs: { gamma: { expression: ofGamma } },
      shaders: [
        ...['state', 'edge', 'open', inlet, 'positivity'].map((name) => shader(`equations/euler/${name}`)),
        ...fluxShaders(flux),
      ],
      // That is a sixth faster. Under HLLC the two cells can round differently, and cases of version 1 keep their bits.
      fluxPerEdge: flux !== 'hllc',
      flatten,
      findsSlowShocks: flux === 'hybrid',
      ambient,
      keepPhysical: (parts) => keepGasPositive(gamma(), parts),
      prediction: { shader: shader('equations/euler/predict'), limits: limitsOf(gamma), ignoresCentre: true },
      initialState([density, vx, vy, pressure], _cell, state) {
        state.set([density, density * vx, density * vy]);
        const [heat, least] = [pressure / (gamma() - 1), RESOLUTION * kineticEnergy(state)];
        state[3] = kineticEnergy(state) + Math.max(heat, least);
        if (heat >= least || isWarned) return;
        isWarned = true;
        note('The initial pressure is too small beside the kinetic energy for f32 to hold, and was raised.');
      },
      physics: {
        toValues(_cell, state, values) {
          values[0] = state[0];
          values[1] = state[1] / state[0];
          values[2] = state[2] / state[0];
          values[3] = (gamma() - 1) * (state[3] - kineticEnergy(state));
        },
        edgeFlux: edgeFlux(mesh, gamma, flux),
        finishStage(_cell, _t, _dt, state) {
          const least = (1 + RESOLUTION) * kineticEnergy(state);
          if (state[3] > (1 - 8 * RESOLUTION) * least) state[3] = Math.max(state[3], least);
        },
        isPhysical: (state) => state[0] > 0 && state[3] > kineticEnergy(state),
      },
    });
    const gasConstant = formulas.positive(options.gasConstant ?? 287.05, 'equation.gasConstant');
    return inlet === 'reservoir'
      ? withReservoirs(model, context, gamma(), gasConstant, ambient?.[3] ?? 0)
      : model;
  },
};
