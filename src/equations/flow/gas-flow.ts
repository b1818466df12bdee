// A gas for the method `pressure-correction`.
import { constant } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Context, Field, Model } from '../equation.ts';
import { checkGiven } from '../gas/boundaries.ts';
import { checkValues, type GasLaw } from '../gas/law.ts';
import { bySite, composed, type Input, liveSampler } from '../inputs.ts';
import { flowBoundaries } from './boundaries.ts';
import { type FlowOptions, flowInputs, flowModel, type Gas, PRESSURE, vorticity } from './flow.ts';

export interface GasFlow extends Gas {
  law: GasLaw;
  /** From `gasBackground`. */
  ambient: Float64Array | undefined;
  fields: Field[];
  /** `gamma` is 1 without heat. The other two take the departure of the gas's amount as their state. */
  inputs: Record<'gamma' | 'pressureRise' | 'stiffnessAt', Input>;
}

export function gasFlow(options: FlowOptions, context: Context, gas: GasFlow): Model {
  const { mesh, conditions, initial } = context;
  const { law, ambient, hasHeat, maxDensity } = gas;
  checkGiven(context, law);
  const inputs = flowInputs(options, context);
  const boundaries = flowBoundaries(context, hasHeat ? 'p' : 'rho', inputs.viscosity);
  // Heat makes the density vary at any Mach number.
  const density = ambient && !hasHeat ? ambient[0] : 0;
  const pressure = ambient ? law.pressure(ambient) : 0;
  // What a boundary is not given stays as it began in the cell beside it.
  const outer = (key: string, background: number): Expression => {
    const start = liveSampler(mesh, { on: 'cells', expression: initial[key] ?? constant(0) });
    const beside = bySite((edge) => start(cellOf(mesh, mesh.boundarySides[edge]), 0) - background);
    return composed(conditions.given(key, background).expression, beside);
  };
  const outerDensity = outer('rho', density);
  const outerPressure = hasHeat
    ? outer('p', pressure)
    : composed(gas.inputs.pressureRise.expression, outerDensity);
  return flowModel(
    context,
    { kinds: boundaries.kinds, tracers: [], gas: { hasHeat, maxDensity } },
    { first: 'rho', density, pressure },
    {
      fields: [...gas.fields, vorticity],
      inputs: {
        ...inputs,
        ...boundaries.inputs,
        ...gas.inputs,
        outerDensity: { on: 'edges', expression: outerDensity },
        outerPressure: { on: 'edges', expression: outerPressure },
      },
      checkInitial: (given) => checkValues(law, given),
      initialState(given, _cell, state) {
        state.fill(0).set(given);
        state[PRESSURE] = law.pressure(given);
      },
    },
  );
}
