// The part of a model that is the same for every gas.
import { constant } from '../../formula/algebra.ts';
import { sideWeight } from '../../mesh/sides.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import { type Context, inOrder, type Model, type Physics } from '../equation.ts';
import { tabulated } from '../inputs.ts';
import { normalInputs } from '../normals.ts';
import { backgroundShader } from './background.ts';
import { gasBoundaries } from './boundaries.ts';
import { flattenShock } from './flatten.ts';
import { type GasLimits, predictGas } from './half-step.ts';
import { checkValues, type GasLaw } from './law.ts';
import type { Parts } from './shares.ts';

type Shared = 'valueCount' | 'steady' | 'hasSource' | 'checkInitial' | 'background' | 'swept';

export interface GasModel extends Omit<Model, Shared | 'physics'> {
  flatten: boolean;
  /** Whether slopes also fade through slow shocks, and not only in strong ones. */
  findsSlowShocks: boolean;
  /** From `gasBackground`. */
  ambient: Float64Array | undefined;
  /** Shrinks the rises until the cell's parts are physical. Returns whether it had to. */
  keepPhysical(parts: Parts): boolean;
  /** For a scheme of one stage: the gas's own shader with `predictFaces`, and what its twin must keep to. */
  prediction: { shader: ShaderFile; limits: GasLimits; ignoresCentre?: boolean };
  physics: Omit<Physics, 'ghosts' | 'adjustFaces'>;
}

/** Adds the edges' frames, the boundaries, flattening and the checks of given values. */
export function completeGas(context: Context, law: GasLaw, gas: GasModel): Model {
  const { mesh } = context;
  const { flatten, findsSlowShocks, keepPhysical, ambient, prediction, ...model } = gas;
  const { inputs, ghosts, copied } = gasBoundaries(context, law, ambient);
  const [values, background] = [0, 1].map(() => new Float64Array(law.keys.length));
  const weights = new Float64Array(mesh.sidesPerCell);
  if (ambient) model.initialState(ambient, 0, background);
  return {
    ...model,
    background: ambient && [...background],
    valueCount: law.keys.length,
    variables: inOrder(law.keys),
    steady: false,
    hasSource: false,
    inputs: {
      ...normalInputs(mesh),
      ...inputs,
      hasSlopes:
        copied.size > 0
          ? tabulated('cells', (cell) => Number(!copied.has(cell)))
          : { on: 'cells', expression: constant(1) },
      findsSlowShocks: { expression: constant(Number(findsSlowShocks)) },
      flattens: { expression: constant(Number(flatten)) },
      ...model.inputs,
    },
    shaders: [
      backgroundShader(ambient ?? background, ambient ? law.pressure(ambient) : 0, background),
      ...[
        'equations/normals',
        'equations/shocks',
        'equations/gas/values',
        'equations/gas/wall',
        'equations/gas/flatten',
        'equations/gas/shares',
      ].map(shader),
      ...model.shaders,
    ],
    swept: {
      shaders: [shader('equations/slopes'), shader('equations/gas/half-step'), prediction.shader],
      ignoresCentre: prediction.ignoresCentre,
    },
    checkInitial: (given) => checkValues(law, given),
    // Pressure leaves its rounding in both components of the momentum, even where the gas is still.
    budgetScales(state) {
      model.physics.toValues(0, state, values);
      const momentum = Math.hypot(state[1], state[2]) + state[0] * law.soundSpeed(values);
      return state.map((amount, i) => (i === 1 || i === 2 ? momentum : amount));
    },
    // Waves carry the rounding of each component into the others.
    roundingScales(cell, state, ofWhole, scales) {
      model.physics.toValues(cell, state, values);
      const speed = Math.hypot(values[1], values[2]) + law.soundSpeed(values) || 1;
      const energy = Math.abs((state[3] ?? 0) - (background[3] ?? 0));
      const momentum =
        (Math.abs(state[0] - background[0]) + ofWhole * state[0]) * speed +
        Math.hypot(state[1], state[2]) +
        energy / speed;
      scales
        .fill(momentum * speed)
        .fill(momentum, 0, 3)
        .fill(momentum / speed, 0, 1);
    },
    physics: {
      ...model.physics,
      ghosts,
      predictFaces: predictGas(mesh, law, prediction.limits),
      adjustFaces(cell, _t, centre, neighbours, sides) {
        if (copied.has(cell)) for (const side of sides) side.set(centre);
        else if (flatten) flattenShock(mesh, law, findsSlowShocks, cell, centre, neighbours, sides);
        for (let k = 0; k < sides.length; k++) weights[k] = sideWeight(mesh, sides.length * cell + k);
        return keepPhysical({ centre, sides, weights });
      },
    },
  };
}
